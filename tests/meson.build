cmocka = dependency('cmocka')
subdir('conformance')
