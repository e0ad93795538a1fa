glsl_support = declare_dependency(
  link_with: static_library('glsl_support', 'support.c', dependencies: api_test),
  dependencies: [api_test, threads],
)

foreach name : ['calls', 'errors', 'es3_results', 'es3_rules', 'gl3_results', 'gl3_rules', 'gl4_results',
                'integers', 'language', 'lenient', 'limits', 'loops', 'linking', 'multisample', 'position', 'random_flow', 'semantics', 'text',
                'undefined', 'wide']
  test('glsl_' + name, executable('glsl_' + name, name + '.c', dependencies: glsl_support), env: test_environment, timeout: 120)
endforeach
