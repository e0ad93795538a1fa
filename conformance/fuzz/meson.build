fuzz_commands = custom_target('fuzz commands',
  output: 'commands.c',
  command: [python, '-B', files('generate.py'), '@OUTPUT@'],
  depend_files: [files('khronos.py', 'rules.py'), generator_inputs],
)

fuzzers = {
  'glsl': ['glsl.c', 'mutate_text.c', 'stage.c'],
  'arbprog': ['arbprog.c', 'mutate_text.c', 'stage.c'],
  'binary': ['binary.c', 'stage.c'],
  'spirv': ['spirv.c', 'stage.c'],
  'calls': ['calls.c', 'client.c', 'images.c', 'mutate_calls.c', 'programs.c', 'script.c', 'vertices.c', fuzz_commands],
}

# Only the driver's coverage should guide the search.
foreach name, sources : fuzzers
  executable(name, sources,
    c_args: get_option('fuzzers') ? ['-fno-sanitize=fuzzer-no-link', '-O0'] : [],
    link_args: '-fsanitize=fuzzer',
    include_directories: driver_includes,
    dependencies: api_test,
    build_by_default: get_option('fuzzers'),
  )
endforeach
