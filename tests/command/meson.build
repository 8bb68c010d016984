command_support = static_library('command_support', 'pictures.c', 'shell.c', include_directories: root,
  dependencies: [cmocka, png])
foreach name : ['blit', 'demo', 'files', 'run', 'texture']
  test('command_' + name,
    executable(name + '_test', name + '_test.c', link_with: command_support, include_directories: root,
      dependencies: [cmocka, png, libm, reference]),
    env: {'FERRY': command.full_path(), 'SOURCE': meson.project_source_root()}, depends: [command, driver], suite: 'command',
    timeout: 300)
endforeach
