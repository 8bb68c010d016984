png = dependency('libpng')

# The file parsers take bytes in memory and call nothing else, so fuzzers link just these.
texture_sources = files('picture/dds.c', 'picture/ktx2.c', 'picture/picture.c', 'picture/texture.c')
hashes_sources = files('frames/hashes.c')
libm = cc.find_library('m')

command_sources = texture_sources + hashes_sources + files(
  'arguments.c', 'blit.c', 'environment.c', 'file.c', 'main.c', 'process.c', 'run.c',
  'demo/demo.c', 'demo/label.c', 'demo/scene.c', 'frames/expect.c',
  'picture/decode.c', 'picture/device.c', 'picture/png.c', 'picture/storage.c', 'picture/transform.c')
command_dependencies = [client, png, libm, dependency('libxxhash').partial_dependency(compile_args: true)]

install_man(configure_file(input: 'ferry.1.in', output: 'ferry.1', configuration: {'version': meson.project_version()}))
