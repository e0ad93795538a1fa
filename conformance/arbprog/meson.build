test('arbprog-parser', executable('parser', 'parser.c', dependencies: unit_test))
test('arbprog-programs',
  executable('programs', 'programs.c', dependencies: api_test, include_directories: driver_includes),
  env: test_environment,
)
