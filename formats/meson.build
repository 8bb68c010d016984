engine_sources += files('format.c')
engine_sources += files('block/bc7_modes.c', 'block/block.c', 'block/bptc_partitions.c')
kernel_sources += files('block/decoders.c', 'block/bc1_to_bc5.c', 'block/bc6h.c', 'block/bc7.c', 'block/eac.c',
  'block/etc2.c')
engine_sources += files('block/astc/geometry.c', 'block/astc/hdr.c', 'block/astc/tables.c')
kernel_sources += files('block/astc/decode.c')
engine_sources += files('convert/texel.c', 'convert/convert.c', 'convert/srgb.c', 'convert/stand_in.c')
kernel_sources += files('convert/byte_kernels.c', 'convert/wide_kernels.c')
