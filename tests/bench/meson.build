# The benchmark fails when Ferry does, or gives a wrong output. Its times are of no account here.
test('bench', bench, suite: 'bench', timeout: 300,
  args: ['--ferry', driver_manifest, '--rounds', '1', '--measure-ms', '1', 'upload-regions', 'packed', 'resolve',
    'submit', 'load-64', 'buffers'])
test('bench_odd_mips', bench, suite: 'bench', timeout: 300,
  args: ['--ferry', driver_manifest, '--measure-ms', '1', '--suite', 'jobs', 'load-mips-333x251x1-*'])
