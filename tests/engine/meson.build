engine_model = static_library('engine_model', 'model.c', '../support/random.c', '../support/tiles.c',
  dependencies: cmocka, include_directories: root)

# Each test, with the symbols for which it has a stand-in.
engine_tests = {
  'array': [],
  'copy': [],
  'executor': ['pthread_create', 'pages_allocate'],
  'layout': [],
  'memory': [],
  'order': [],
  'overlap': [],
  'page_pool': [],
  'tiling': [],
}
foreach name, wrapped : engine_tests
  link_args = []
  foreach symbol : wrapped
    link_args += '-Wl,--wrap=' + symbol
  endforeach
  program = executable(name + '_test', name + '_test.c', link_with: engine_model, link_args: link_args,
    dependencies: [engine, cmocka, cc.find_library('m')])
  test('engine_' + name, program, suite: 'engine', timeout: 300)
endforeach
