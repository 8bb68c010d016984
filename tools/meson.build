subdir('client')
subdir('ferry')
