engine_sources += files('axis.c', 'cpu.c', 'footprint.c', 'order.c', 'overlap.c', 'spans.c')
engine_sources += files('copy/copy.c', 'copy/fill.c', 'copy/permutation.c')
kernel_sources += files('copy/gather_kernels.c', 'copy/move_kernels.c', 'copy/rotate_kernels.c')
engine_sources += files('blit/blit.c', 'blit/filter.c', 'blit/halve.c', 'blit/horizontal.c', 'blit/narrow.c',
  'blit/nearest.c', 'blit/source.c')
engine_sources += files('resolve/resolve.c')
kernel_sources += files('blit/fixed_kernels.c', 'blit/float_kernels.c', 'resolve/kernels.c', 'hash/kernels.c')
engine_sources += files('executor/depth_range.c', 'executor/engine.c', 'executor/pool.c')
