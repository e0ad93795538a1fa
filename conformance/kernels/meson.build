test('kernels-maths', executable('maths', 'maths.c', dependencies: unit_test), suite: 'kernels')
foreach name : ['fragments', 'vertices']
  program = executable(name, name + '.c', dependencies: api_test)
  test('kernels-' + name, program, env: test_environment, suite: 'kernels')
endforeach
