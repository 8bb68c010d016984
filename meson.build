project('ferry', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'optimization=2', 'debug=false', 'warning_level=2'])

cc = meson.get_compiler('c')

# Results are the same bytes everywhere, so no multiply and add may fuse. Pixels are read through many types.
add_project_arguments('-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-fvisibility=hidden',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wno-psabi',
  '-D_GNU_SOURCE', '-DFERRY_VERSION="@0@"'.format(meson.project_version()), language: 'c')
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-recover=all', '-g1', language: 'c')
endif
if get_option('tests') or get_option('fuzz')
  add_project_arguments('-DDEBUG_ASSERTIONS', language: 'c')
endif
if get_option('strict')
  add_project_arguments('-Werror', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wvla',
    '-Wundef', '-Wpointer-arith', '-Wwrite-strings', '-Wimplicit-fallthrough', language: 'c')
endif

root = include_directories('.')
threads = dependency('threads')

# Each layer adds its files to these lists. A kernel source is compiled once for every instruction set (include/isa.h).
engine_sources = []
kernel_sources = []
subdir('formats')
subdir('memory')
subdir('src')

instruction_sets = {'scalar': []}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mf16c', '-mbmi', '-mbmi2', '-mlzcnt', '-mpopcnt']
  avx512 = ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mavx512vbmi']
  instruction_sets += {'avx2': avx2, 'avx512': avx2 + avx512}
elif host_machine.cpu_family() == 'aarch64'
  instruction_sets += {'neon': []}
endif

# All instruments on every lane of unrolled code take minutes to compile. Accesses and arithmetic stay checked.
fuzzed_kernel_flags = ['-fno-sanitize=pointer-overflow,null,object-size,alignment,nonnull-attribute,array-bounds',
  '-fno-sanitize-address-use-after-scope', '-fno-sanitize-coverage=trace-cmp',
  '-mllvm', '-asan-instrumentation-with-call-threshold=0']
kernels = []
foreach isa, flags : instruction_sets
  if get_option('fuzz')
    flags += fuzzed_kernel_flags
  endif
  kernels += static_library('kernels_' + isa, kernel_sources,
    c_args: flags + ['-DKERNEL_ISA=' + isa, '-DKERNEL_' + isa.to_upper()], include_directories: root)
endforeach

# GCC would clear and copy small structures with string instructions, which are slow to start. Kernels copy vectors.
small_structures = cc.get_supported_arguments('-mmemset-strategy=vector_loop:512:noalign,libcall:-1:noalign',
  '-mmemcpy-strategy=vector_loop:512:noalign,libcall:-1:noalign')

# Everything below icd/: it knows no Vulkan handle, so tests link it without a device.
engine = declare_dependency(
  link_with: static_library('engine', engine_sources, link_whole: kernels, c_args: small_structures,
    include_directories: root),
  include_directories: root,
  dependencies: threads)

subdir('icd')
# Declared here, so that it lies at the top of the build folder, where icd.json looks for it.
driver = shared_module('vulkan_ferry', icd_sources, c_args: icd_c_args + small_structures, dependencies: engine,
  link_args: icd_link_args, link_depends: icd_exports, install: true)

# The cross build for the tests has only the C library to link with, which is enough for the driver and its kernels.
bare = meson.get_external_property('bare', false)
if bare
  subdir('tests/kernels')
  subdir_done()
endif

subdir('packaging')
subdir('tools')

# The command and its manifest are made here so that they land at the top of the build folder, beside the library.
configure_file(input: manifest_template, output: 'ferry_icd.json', configuration: {'library': './libvulkan_ferry.so'})
command = executable('ferry', command_sources, dependencies: command_dependencies, install: true,
  c_args: ['-DBUILT_MANIFEST="ferry_icd.json"', '-DINSTALLED_MANIFEST="@0@"'.format(manifest_from_command)])

if get_option('tests')
  subdir('tests')
elif get_option('fuzz')
  subdir('tests/fuzz')
endif
