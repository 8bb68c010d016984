subdir('client')
subdir('ferry')
subdir('bench')
