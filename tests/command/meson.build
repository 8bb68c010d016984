command_support = static_library('command_support', 'pictures.c', 'shell.c', include_directories: root,
  dependencies: [cmocka, png])
actor = executable('actor', 'actor.c', dependencies: client)
foreach name : ['blit', 'demo', 'diff', 'dump', 'expect_textures', 'files', 'ktx1_astc', 'run', 'texture']
  test('command_' + name,
    executable(name + '_test', name + '_test.c', link_with: command_support, include_directories: root,
      dependencies: [cmocka, png, libm, inflaters, reference]),
    env: {'FERRY': command.full_path(), 'ACTOR': actor.full_path(), 'SOURCE': meson.project_source_root()},
    depends: [command, driver, actor], suite: 'command', timeout: 300)
endforeach
