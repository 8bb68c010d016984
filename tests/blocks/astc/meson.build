astc_tests = {'specification': [], 'vector': []}
if not meson.is_cross_build()
  add_languages('cpp', native: false)
  astc_tests += {'independent': declare_dependency(sources: 'reference.cpp', dependencies: cc.find_library('astcenc'))}
endif
foreach name, libraries : astc_tests
  test('astc_' + name, executable('astc_' + name + '_test', name + '_test.c', dependencies: [engine, support, libraries]),
    suite: 'engine', timeout: 120)
endforeach
