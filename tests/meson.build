cmocka = dependency('cmocka')
subdir('conformance')
subdir('engine')
subdir('kernels')
subdir('reference')
subdir('support')
subdir('transfer')

test('reference', executable('reference_test', 'reference/reference_test.c', dependencies: [engine, support]))
subdir('blocks')
subdir('device')

# Programs that reach Ferry through the loader: AREA/NAME stands for AREA/NAME_test.c.
loader_tests = [
]
foreach name : loader_tests
  test(name.replace('/', '_'), executable(name.replace('/', '_') + '_test', name + '_test.c', dependencies: twins),
    env: test_env, suite: 'loader', timeout: 300)
endforeach
