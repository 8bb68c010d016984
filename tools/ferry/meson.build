png = dependency('libpng')

# The file parsers take bytes in memory and call no Vulkan, so fuzzers link just these.
texture_sources = files('picture/astc.c', 'picture/dds.c', 'picture/dds_format.c', 'picture/gl_format.c',
  'picture/ktx1.c', 'picture/ktx2.c', 'picture/ktx_metadata.c', 'picture/picture.c', 'picture/texture.c')
inflaters = [dependency('libzstd'), dependency('zlib')]
list_sources = files('base/file.c', 'lists/hashes.c', 'lists/lines.c', 'lists/texture_pairs.c',
  'lists/textures.c')
libm = cc.find_library('m')

command_sources = texture_sources + list_sources + files(
  'blit.c', 'main.c', 'base/arguments.c', 'base/environment.c',
  'demo/demo.c', 'demo/label.c', 'demo/scene.c',
  'diff/diff.c', 'diff/difference.c', 'diff/find.c', 'diff/page.c',
  'run/command.c', 'run/expectation.c', 'run/family.c', 'run/frames.c', 'run/listener.c', 'run/matrix.c',
  'run/process.c', 'run/run.c', 'run/textures.c', 'run/ticks.c', 'run/verdict.c', 'run/witness.c',
  'picture/decode.c', 'picture/device.c', 'picture/dump.c', 'picture/dump_names.c',
  'picture/png.c', 'picture/storage.c', 'picture/transform.c')

page = configuration_data()
page.set_quoted('PAGE_START', import('fs').read('diff/page.html').replace('\n', '\\n'))
configure_file(output: 'diff_page.h', configuration: page)

command_dependencies = [declare_dependency(include_directories: '.'), client, png, libm, inflaters,
  dependency('libxxhash').partial_dependency(compile_args: true)]

install_man(configure_file(input: 'ferry.1.in', output: 'ferry.1', configuration: {'version': meson.project_version()}))
