if host_machine.cpu_family() == 'x86_64'
  decode = declare_dependency(sources: 'decode.c', dependencies: cc.find_library('Zydis'))

  test('random_code',
    executable('random_code', 'random_code.c', link_with: ir_harness, dependencies: [unit_test, decode]),
    suite: 'executors',
    timeout: 300,
  )

  watched_driver = shared_library('watched', 'watched.c',
    objects: libtessera.extract_all_objects(recursive: false),
    link_with: driver,
    link_whole: unbuilt,
    include_directories: includes,
    dependencies: driver_dependencies + decode,
    link_args: ['-Wl,-Bsymbolic', '-Wl,--wrap=ir_kernel_create'],
  )
  test('scene_code',
    executable('scene_code', 'scene_code.c', link_with: watched_driver, dependencies: trial),
    env: test_environment,
    suite: 'executors',
    timeout: 300,
  )
endif
