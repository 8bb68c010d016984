peer_decoders = declare_dependency(
  link_with: static_library('peer_decoders', 'peer.c', dependencies: [client, cmocka]),
  dependencies: [client, cmocka])
