geometry_tests = {}
foreach name : ['adjacency', 'destinations', 'invocations', 'layers', 'shaders', 'streams']
  geometry_tests += {name: executable('geometry_' + name, name + '.c', dependencies: api_test)}
  test('geometry ' + name, geometry_tests[name], env: test_environment, suite: 'geometry')
endforeach

foreach executor : ['avx2', 'portable']
  foreach name : ['invocations', 'shaders']
    test('geometry @0@ on @1@'.format(name, executor), on_executor,
      args: [executor, geometry_tests[name]],
      env: test_environment + {'TESSERA_THREADS': '4'},
      suite: 'geometry',
    )
  endforeach
endforeach
