peer_decoders = declare_dependency(
  link_with: static_library('peer_decoders', 'peer.c', dependencies: [client, cmocka]),
  dependencies: [client, cmocka])

etc1 = cc.find_library('ETC1', dirs: '/usr/lib/@0@-linux-gnu/android'.format(host_machine.cpu_family()))
block_tests = {
  'independent': [peer_decoders, etc1, cc.find_library('squish')],
  'specification': [],
}
# The decoders allocate nothing, and lavapipe leaks on threads of its own.
foreach name, libraries : block_tests
  test('blocks_' + name,
    executable('blocks_' + name + '_test', name + '_test.c', 'samples.c', dependencies: [engine, support, libraries]),
    env: {'ASAN_OPTIONS': 'detect_leaks=0'}, suite: 'engine', timeout: 120)
endforeach
subdir('astc')
