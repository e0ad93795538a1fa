driver_sources += files(
  'block.c',
  'introspection.c',
  'object.c',
  'program.c',
  'shader.c',
  'state.c',
  'uniform.c',
)
