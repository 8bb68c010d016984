framework = bare ? declare_dependency(include_directories: 'bare', compile_args: '-DEMULATED') : cmocka
harness = declare_dependency(
  link_with: static_library('harness', 'harness.c', 'scene.c', 'timing.c', 'twins/convert.c', 'twins/copy.c',
    'twins/filter.c', '../blocks/samples.c', '../support/random.c', '../support/tiles.c',
    dependencies: framework, include_directories: root),
  dependencies: [engine, framework, cc.find_library('m')])

# NAME stands for NAME_test.c.
kernel_tests = [
  'any_layout',
  'blit_kernels',
  'block_kernels',
  'convert_kernels',
  'conversion',
  'copy_kernels',
  'hashes',
  'same_bytes',
]
foreach name : kernel_tests
  test('kernels_' + name, executable(name + '_test', name + '_test.c', dependencies: harness),
    suite: 'kernels', timeout: 600)
endforeach
