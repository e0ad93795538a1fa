ir_harness = static_library('ir_harness', 'generate.c', 'harness.c', 'reference.c', 'script.c',
  dependencies: unit_test,
)

ir_tests = {
  'accesses': [],
  'opcodes': [],
  'passes': [],
  'random': [],
  'refusals': declare_dependency(
    link_args: '-Wl,--wrap=mprotect,--wrap=malloc,--wrap=calloc,--wrap=reallocarray',
  ),
  'validator': [],
  'wide': [],
}
if host_machine.cpu_family() == 'x86_64'
  ir_tests += {'encoder': cc.find_library('Zydis')}
endif

foreach name, dependency : ir_tests
  test('ir-' + name,
    executable('ir-' + name, name + '.c', link_with: ir_harness, dependencies: [unit_test, dependency]),
    suite: 'ir',
    timeout: 300,
  )
endforeach
