# These link the driver's objects, so that the linker can put stand-ins between it and what it calls.
scenarios = static_library('scenarios', 'objects.c', 'shortage.c', '../support/linked.c', '../support/random.c',
  dependencies: [engine, cmocka])
c_library = ['malloc', 'calloc', 'realloc', 'reallocarray', 'posix_memalign', 'strdup', 'free', 'mmap64', 'munmap', 'pthread_create',
  'pthread_join']
foreach name, wrapped : {'shortage': [], 'scale': ['footprints_may_meet', 'quota_memory_B', 'quota_available_B']}
  program = executable(name + '_test', name + '_test.c', objects: driver.extract_all_objects(recursive: false),
    link_whole: scenarios, link_args: '-Wl,--wrap=' + ',--wrap='.join(c_library + wrapped),
    dependencies: [engine, cmocka])
  test('robustness_' + name, program, suite: 'robustness', timeout: 300)
endforeach

watched = {'env': test_env, 'depends': driver, 'suite': 'robustness', 'timeout': 300}
threads_test = executable('threads_test', 'threads_test.c', dependencies: support)
test('robustness_threads', threads_test, kwargs: watched)

# A sanitizer keeps memory of its own, and these are about the ordinary library in a program that is being watched.
if get_option('b_sanitize') == 'none'
  test('robustness_reload', executable('reload_test', 'reload_test.c', dependencies: support,
    c_args: '-DDRIVER_LIBRARY="@0@"'.format(meson.project_build_root() / 'libvulkan_ferry.so')), kwargs: watched)
  foreach sanitizer : ['address', 'thread']
    flag = '-fsanitize=' + sanitizer
    test('robustness_client_with_' + sanitizer + '_sanitizer', executable(sanitizer + '_client', 'threads_test.c',
      c_args: flag, link_args: flag, dependencies: support), kwargs: watched)
  endforeach
  test('robustness_client_under_valgrind', find_program('valgrind'), kwargs: watched,
    args: ['--quiet', '--error-exitcode=1', '--leak-check=full', '--fair-sched=yes', threads_test, 'eight_*'])
endif
