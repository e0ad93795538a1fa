glsl_support = declare_dependency(
  link_with: static_library('glsl_support', 'support.c', dependencies: api_test),
  dependencies: [api_test, threads],
)

glsl_tests = {}
foreach name : ['calls', 'errors', 'es3_results', 'es3_rules', 'gl3_results', 'gl3_rules', 'gl4_results', 'gl4_rules',
                'integers', 'language', 'lenient', 'limits', 'loops', 'linking', 'multisample', 'position',
                'random_flow', 'semantics', 'subroutines', 'text', 'undefined', 'wide']
  glsl_tests += {name: executable('glsl_' + name, name + '.c', dependencies: glsl_support)}
  test('glsl_' + name, glsl_tests[name], env: test_environment, timeout: 120)
endforeach

foreach executor : ['avx2', 'portable']
  test('glsl_gl4_results on ' + executor, on_executor, args: [executor, glsl_tests['gl4_results']], env: test_environment)
endforeach
