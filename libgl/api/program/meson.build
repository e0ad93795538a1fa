driver_sources += files(
  'introspection.c',
  'object.c',
  'program.c',
  'shader.c',
  'state.c',
  'uniform.c',
)
