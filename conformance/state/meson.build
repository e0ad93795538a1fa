foreach name : ['attrib', 'blend', 'debug', 'errors', 'lists', 'matrices', 'queries']
  test('state ' + name, executable(name, name + '.c', dependencies: api_test), env: test_environment)
endforeach

test('state derive', executable('derive', 'derive.c', commands_header, dependencies: unit_test))
test('state exports', python, args: [files('exports.py'), libtessera])
test('state layers', python, args: ['-B', files('layers.py')])
test('state versions', python, args: ['-B', files('versions.py'), generator_inputs])

test('extensions', executable('extensions', 'extensions.c', dependencies: api_test),
  args: files('../piglit/lists/gl15.extensions', '../piglit/lists/gl21.extensions'),
  env: test_environment,
  suite: 'state',
)
