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
subdir('fuzz')
subdir('robustness')
subdir('device')
subdir('command')
subdir('clients')
subdir('frames')

# Programs that reach Ferry through the loader: AREA/NAME stands for AREA/NAME_test.c.
loader_tests = [
  'queue/command_buffer',
  'queue/query',
  'queue/fork',
  'queue/sharing',
  'queue/sparse',
  'queue/sync',
  'stress/classes',
  'stress/faults',
  'stress/hazard',
  'stress/mistakes',
  'stress/noncoherent',
  'stress/right_programs',
  'stress/streams',
  'support/harness',
  'transfer/astc_3d',
  'transfer/blit',
  'transfer/buffer',
  'transfer/buffer_image',
  'transfer/clear',
  'transfer/image_copy',
  'transfer/memory',
  'transfer/modifier',
  'transfer/pitfalls',
  'transfer/refusal',
  'transfer/render_pass',
  'transfer/repeatable',
  'transfer/resolve',
]
# Those that run a second time, under every stress and with all checks.
stressed_tests = ['queue/command_buffer', 'queue/query', 'queue/sharing', 'queue/sparse', 'queue/sync',
  'transfer/buffer', 'transfer/clear',
  'transfer/memory', 'transfer/render_pass']
foreach name : loader_tests
  program = executable(name.replace('/', '_') + '_test', name + '_test.c', dependencies: twins)
  test(name.replace('/', '_'), program, env: test_env, suite: 'loader', timeout: 300)
  if name.startswith('queue/') or name == 'stress/hazard'
    test(name.replace('/', '_') + '_submit2', find_program('env'), args: ['SUBMIT_FORM=2', program], env: test_env,
      suite: 'loader', timeout: 300)
  endif
  if name in stressed_tests
    test(name.replace('/', '_') + '_stressed', find_program('env'),
      args: ['FERRY_STRESS=all', 'FERRY_CHECKS=all', program], env: test_env, suite: 'stressed', timeout: 300)
  endif
endforeach
subdir('bench')

# Python cannot load a sanitized driver.
if get_option('b_sanitize') == 'none'
  test('released', find_program('released/released_test.py'), args: [driver, command, example], suite: 'command')
endif
