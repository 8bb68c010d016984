engine_sources += files('address_map.c', 'layout.c', 'pages.c', 'quota.c', 'tiling.c')
