engine_sources += files('format.c')
