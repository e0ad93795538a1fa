foreach name : ['attrib', 'blend', 'by_name', 'conditions', 'core_profile', 'debug', 'detours', 'dual_source', 'errors',
                'es_extensions', 'lists', 'matrices', 'queries', 'small_extensions']
  test('state ' + name, executable(name, name + '.c', dependencies: api_test), env: test_environment)
endforeach

foreach name : ['derive', 'objects', 'offer']
  test('state ' + name, executable('state_' + name, name + '.c', commands_header, dependencies: unit_test))
endforeach
test('state exports', python, args: [files('exports.py'), libtessera])
test('state layers', python, args: ['-B', files('test_layers.py')])

registry_table = custom_target(output: 'registry.def',
  command: [python, '-B', files('registry_table.py'), generator_inputs[0], generator_inputs[3], '@OUTPUT@'],
)
test('state vocabulary', executable('vocabulary', 'vocabulary.c', 'registry.c', registry_table, dependencies: api_test),
  env: test_environment, timeout: 120,
)

test('extensions', executable('extensions', 'extensions.c', dependencies: api_test),
  args: files('../piglit/lists/gl15.extensions', '../piglit/lists/gl21.extensions'),
  env: test_environment,
  suite: 'state',
)
