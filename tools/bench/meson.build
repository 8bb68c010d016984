# Without libyuv the rows that it is the baseline of have none.
libyuv = cc.find_library('yuv', has_headers: 'libyuv.h', required: false)

first_blit = executable('ferry-first-blit', 'first_blit.c', dependencies: client, build_by_default: get_option('tests'))
bench = executable('ferry-bench',
  'baseline.c', 'capture.c', 'check.c', 'commands.c', 'contest.c', 'driver.c', 'jobs.c', 'main.c',
  'measurement.c', 'noise.c', 'report.c', 'whole_jobs.c',
  c_args: libyuv.found() ? '-DHAVE_LIBYUV' : [],
  dependencies: [client, libyuv, dependency('libxxhash'), threads, cc.find_library('m')],
  build_by_default: get_option('tests'))
