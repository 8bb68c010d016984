engine_sources += files('address_map.c', 'layout.c', 'page_pool.c', 'pages.c', 'quota.c', 'shadow.c', 'shared_file.c', 'sparse_layout.c', 'tiling.c')
