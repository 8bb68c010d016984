# The script `media` starts these.
executable('placebo_client', 'placebo_client.c', include_directories: root, dependencies: dependency('libplacebo'))
executable('transfer_client', 'transfer_client.c', dependencies: client)
