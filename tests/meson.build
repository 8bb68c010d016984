cmocka = dependency('cmocka')
subdir('conformance')
subdir('engine')
subdir('kernels')
subdir('reference')
subdir('support')
subdir('transfer')

test('reference', executable('reference_test', 'reference/reference_test.c', dependencies: [engine, support]))
subdir('blocks')
subdir('checks')
subdir('device')
subdir('command')
subdir('clients')
subdir('frames')

# Programs that reach Ferry through the loader: AREA/NAME stands for AREA/NAME_test.c.
loader_tests = [
  'queue/command_buffer',
  'queue/query',
  'queue/sync',
  'support/harness',
  'transfer/blit',
  'transfer/buffer',
  'transfer/buffer_image',
  'transfer/clear',
  'transfer/image_copy',
  'transfer/memory',
  'transfer/pitfalls',
  'transfer/refusal',
  'transfer/render_pass',
  'transfer/repeatable',
  'transfer/resolve',
]
foreach name : loader_tests
  test(name.replace('/', '_'), executable(name.replace('/', '_') + '_test', name + '_test.c', dependencies: twins),
    env: test_env, suite: 'loader', timeout: 300)
endforeach
subdir('bench')
