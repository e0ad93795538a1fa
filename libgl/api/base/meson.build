driver_sources += files(
  'convert.c',
  'error.c',
  'matrix.c',
  'names.c',
  'values.c',
  'vocabulary.c',
)
