driver_sources += files(
  'convert.c',
  'matrix.c',
  'names.c',
  'values.c',
  'vocabulary.c',
)
