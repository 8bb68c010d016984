# Each target is a libFuzzer program in the build of scripts/fuzz, and elsewhere a test that feeds it seeded inputs.
# The name of a sample ends in that of its target, which is how the script finds it.
command_stream = files('commands/byte_steps.c', 'commands/guarded_memory.c', 'commands/image_steps.c',
  'commands/input.c', 'commands/pass_steps.c', 'commands/resources.c', 'commands/stream.c', 'commands/world.c',
  '../support/linked.c')
texture_parsers = texture_sources + files('../../tools/client/error.c')
list_parsers = list_sources + files('../../tools/client/error.c')
fuzz_targets = {
  'astc': {'sources': files('astc.c') + texture_parsers, 'runs': 20000, 'samples': ['volume.astc']},
  'blocks': {'sources': files('blocks.c'), 'runs': 2000},
  'commands': {'sources': command_stream, 'objects': driver.extract_all_objects(recursive: false), 'runs': 3000},
  'dds': {'sources': files('dds.c') + texture_parsers, 'runs': 20000,
    'samples': ['masks.dds', 'bc1.dds', 'bc7_array.dds', 'palette.dds']},
  'hashes': {'sources': files('hashes.c') + list_parsers, 'runs': 20000,
    'samples': ['ascii.hashes', 'utf16.hashes']},
  'ktx1': {'sources': files('ktx1.c') + texture_parsers, 'runs': 20000, 'samples': ['rgb8.ktx1', 'big_cube.ktx1']},
  'ktx2': {'sources': files('ktx2.c') + texture_parsers, 'runs': 20000,
    'samples': ['rgba8.ktx2', 'astc_array.ktx2', 'zlib.ktx2', 'zstandard.ktx2']},
  'textures': {'sources': files('textures.c') + list_parsers, 'runs': 20000,
    'samples': ['utf8.textures', 'utf16.textures']},
}

foreach name, target : fuzz_targets
  samples = []
  if 'samples' in target
    samples = custom_target(name + '_samples', output: target['samples'],
      command: [find_program('python3'), files('samples.py'), '@OUTPUT@'])
  endif
  sources = [target['sources'], files('../support/random.c'), samples]
  if get_option('fuzz')
    executable(name + '_fuzzer', sources, objects: target.get('objects', []), dependencies: [engine, inflaters, libm],
      link_args: '-fsanitize=fuzzer')
  else
    program = executable(name + '_replay', sources, 'replay.c', objects: target.get('objects', []),
      dependencies: [engine, inflaters, libm, cmocka])
    test('fuzz_' + name, program, args: [target['runs'].to_string(), samples], suite: 'fuzz', timeout: 300)
  endif
endforeach
