test('attachments', executable('attachments', 'attachments.c', dependencies: api_test),
  env: test_environment,
  suite: 'ordering',
)

# For tests that call hold_workers(), which has to reach the driver's thread pool.
held_test = declare_dependency(
  sources: files('workers.c'),
  compile_args: api_test_arguments + ['-DSANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int())],
  link_with: [support, driver],
  link_whole: unbuilt,
  include_directories: ['..', driver_includes],
  dependencies: [cmocka, libm, threads] + driver_dependencies,
)

foreach name, thread_counts : {'one_thread': [1], 'overlap': [3], 'random_steps': [1, 4]}
  program = executable(name, name + '.c',
    objects: libtessera.extract_all_objects(recursive: false),
    dependencies: held_test,
  )
  foreach count : thread_counts
    test(count == thread_counts[-1] ? name : name + ' on one thread', program,
      env: test_environment + {'TESSERA_THREADS': count.to_string()},
      suite: count == 1 ? ['ordering', 'serial'] : ['ordering'],
      timeout: 300,
    )
  endforeach
endforeach
