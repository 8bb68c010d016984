# The installed command finds the manifest, and the manifest the library, by relative paths: the tree can be moved.
manifest_template = files('icd.json.in')
manifest_folder = get_option('prefix') / get_option('datadir') / 'ferry'
installed_library = get_option('prefix') / get_option('libdir') / 'libvulkan_ferry.so'

relative_to = [find_program('realpath'), '--canonicalize-missing', '--no-symlinks', '--relative-to']
manifest_from_command = run_command(relative_to, get_option('prefix') / get_option('bindir'),
  manifest_folder / 'icd.json', check: true).stdout().strip()
library_from_manifest = './' + run_command(relative_to, manifest_folder, installed_library, check: true).stdout().strip()

configure_file(input: manifest_template, output: 'icd.json', configuration: {'library': library_from_manifest},
  install_dir: manifest_folder)

# Every Vulkan program on the machine looks in this folder, so nothing goes there unasked.
if get_option('register')
  configure_file(input: manifest_template, output: 'ferry_icd.json', configuration: {'library': installed_library},
    install_dir: get_option('datadir') / 'vulkan/icd.d')
endif
