ir_harness = static_library('ir_harness', 'harness.c', 'reference.c', dependencies: unit_test)

ir_tests = {
  'opcodes': ['opcodes.c'],
  'random': ['random.c', 'generate.c', 'script.c'],
}
foreach name, sources : ir_tests
  test('ir-' + name, executable('ir-' + name, sources, link_with: ir_harness, dependencies: unit_test),
    suite: 'ir',
    timeout: 300,
  )
endforeach
