command_table = custom_target(output: 'command_table.c', capture: true,
  command: [find_program('command_table.py'), '/usr/share/vulkan/registry/vk.xml'])

direct = static_library('direct', 'direct.c', command_table,
  c_args: '-DDRIVER_LIBRARY="@0@"'.format(meson.project_build_root() / 'libvulkan_ferry.so'), dependencies: support)

foreach name : ['debug', 'docs', 'inert', 'loader', 'object', 'query', 'settings']
  test('device_' + name, executable(name + '_test', name + '_test.c', link_with: direct, dependencies: support),
    env: test_env, workdir: meson.project_source_root(), depends: driver, suite: 'loader', timeout: 120)
endforeach

test('device_headers', find_program('headers_test.py'), args: '-v', suite: 'loader')

# A sanitized driver needs more libraries, and only a sanitized program can load it.
if get_option('b_sanitize') == 'none'
  test('device_library', find_program('library_test.py'), args: [driver, support_folder], env: test_env,
    suite: 'loader', timeout: 120)
endif
