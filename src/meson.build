engine_sources += files('cpu.c', 'engine.c', 'footprint.c', 'order.c', 'pool.c', 'copy/copy.c', 'copy/fill.c')
kernel_sources += files('copy/move_kernels.c', 'copy/turn_kernels.c')
