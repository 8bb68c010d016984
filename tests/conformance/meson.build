test('conformance-runner', find_program('test_runner.py'), suite: 'conformance', timeout: 300)
