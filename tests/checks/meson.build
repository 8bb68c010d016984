source_root = '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())
requests = static_library('requests', 'violations.c', 'commands.c', 'random_request.c', 'rule_list.c', 'stage.c',
  c_args: source_root, dependencies: support)

foreach name : ['data', 'layer', 'rules', 'safety']
  program = executable('checks_' + name + '_test', name + '_test.c', link_with: requests, dependencies: support,
    c_args: source_root)
  test('checks_' + name, program, env: test_env, suite: 'loader', timeout: 300)
endforeach
