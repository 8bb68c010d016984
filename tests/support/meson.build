# Debian's loader and validation layer are older than several of Ferry's extensions; the ones that come with Chromium
# are not. The loader is copied, so that none of the libraries beside it get onto the search path.
newer_vulkan = '/usr/lib/chromium'
loader = configure_file(input: newer_vulkan / 'libvulkan.so.1', output: 'libvulkan.so.1', copy: true)
layer = newer_vulkan / 'libVkLayer_khronos_validation.so'
configure_file(input: 'layer.json.in', output: 'layer.json', configuration: {'library': layer})
configure_file(input: 'driver.json.in', output: 'driver.json',
  configuration: {'library': meson.project_build_root() / 'libvulkan_ferry.so'})

support_folder = meson.current_build_dir()
driver_manifest = support_folder / 'driver.json'
test_env = environment({'VK_DRIVER_FILES': driver_manifest, 'VK_ICD_FILENAMES': driver_manifest})

support = declare_dependency(
  link_with: static_library('support', 'commands.c', 'device.c', 'messages.c', 'objects.c', 'random.c',
    c_args: ['-DDRIVER_MANIFEST="@0@"'.format(driver_manifest), '-DLAYER_LIBRARY="@0@"'.format(layer),
      '-DLAYER_MANIFEST="@0@"'.format(support_folder / 'layer.json')],
    dependencies: [cmocka, reference]),
  link_args: [support_folder / 'libvulkan.so.1', '-Wl,-rpath,' + support_folder,
    '-Wl,--export-dynamic-symbol=__?san_default_*'],
  dependencies: [cmocka, reference, threads])
