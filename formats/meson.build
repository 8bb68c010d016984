engine_sources += files('format.c')
engine_sources += files('block/block.c')
kernel_sources += files('block/decoders.c', 'block/bc1_to_bc5.c')
