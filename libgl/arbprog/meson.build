driver_sources += files(
  'bindings.c',
  'compute.c',
  'instructions.c',
  'lexer.c',
  'lower.c',
  'parameters.c',
  'parser.c',
)
