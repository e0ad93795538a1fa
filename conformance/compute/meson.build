compute_tests = {}
foreach name : ['groups', 'rules', 'stages', 'storage']
  compute_tests += {name: executable('compute_' + name, name + '.c', dependencies: glsl_support)}
  test('compute ' + name, compute_tests[name], env: test_environment + {'TESSERA_THREADS': '4'}, suite: 'compute')
endforeach

foreach executor : ['avx2', 'portable']
  foreach name : ['groups', 'stages']
    test('compute ' + name + ' on ' + executor, on_executor,
      args: [executor, compute_tests[name]],
      env: test_environment + {'TESSERA_THREADS': '4'},
      suite: 'compute',
    )
  endforeach
endforeach
