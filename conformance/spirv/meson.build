spirv_support = declare_dependency(
  link_with: static_library('spirv_support', 'support.c', dependencies: glsl_support),
  dependencies: glsl_support,
)

foreach name : ['flow', 'interfaces', 'modules', 'operations']
  test('spirv_' + name, executable('spirv_' + name, name + '.c', dependencies: spirv_support), env: test_environment, timeout: 120)
endforeach
