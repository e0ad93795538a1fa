tessellation_tests = {}
foreach name : ['rules', 'shaders', 'statistics', 'tessellator']
  tessellation_tests += {
    name: executable('tessellation_' + name, name + '.c', dependencies: api_test),
  }
  test('tessellation ' + name, tessellation_tests[name], env: test_environment, suite: 'tessellation', timeout: 120)
endforeach

foreach executor : ['avx2', 'portable']
  test('tessellation shaders on ' + executor, on_executor,
    args: [executor, tessellation_tests['shaders']],
    env: test_environment + {'TESSERA_THREADS': '4'},
    suite: 'tessellation',
    timeout: 120,
  )
endforeach
