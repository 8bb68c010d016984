engine_sources += files('layout.c', 'pages.c', 'quota.c')
