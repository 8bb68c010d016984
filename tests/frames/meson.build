xxhash = dependency('libxxhash')
frames = declare_dependency(link_with: static_library('frames', 'frames.c', dependencies: [support, png, xxhash]),
  dependencies: [support, png, xxhash, libm])

foreach name : ['capture', 'mistakes', 'swapchain', 'textures']
  test('frames_' + name, executable(name + '_test', name + '_test.c', dependencies: frames),
    env: test_env, depends: driver, suite: 'loader', timeout: 300)
endforeach

# vkcube cannot load a sanitized driver. A 16-bit screen has padded rows.
xvfb_run = find_program('xvfb-run')
window_test = executable('window_test', 'window_test.c', dependencies: [frames, dependency('x11-xcb')])
patterns = {'24': get_option('b_sanitize') == 'none' ? '*' : 'a_*', '16': 'a_frame_*', '8': 'a_surface_*'}
foreach depth, pattern : patterns
  test('frames_window_' + depth, xvfb_run, args: ['-a', '-s', '-noreset -screen 0 800x800x' + depth, window_test, pattern],
    env: {'FERRY': command.full_path(), 'VK_DRIVER_FILES': driver_manifest}, depends: [command, driver],
    is_parallel: false, suite: 'loader', timeout: 300)
endforeach

example = executable('mip_chain', '../../examples/mip_chain.c', dependencies: vulkan_loader)
test('frames_expect',
  executable('expect_test', 'expect_test.c', link_with: command_support, include_directories: root,
    dependencies: [cmocka, png, xxhash]),
  env: {'FERRY': command.full_path(), 'EXAMPLE': example.full_path(), 'SOURCE': meson.project_source_root()},
  depends: [command, driver, example], suite: 'command', timeout: 300)
