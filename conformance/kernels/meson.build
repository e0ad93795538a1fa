test('kernels-maths', executable('maths', 'maths.c', dependencies: unit_test))
foreach name : ['fragments', 'vertices']
  program = executable(name, name + '.c', dependencies: api_test, include_directories: driver_includes)
  test('kernels-' + name, program, env: test_environment)
endforeach
