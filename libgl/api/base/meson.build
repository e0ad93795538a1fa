driver_sources += files(
  'convert.c',
  'error.c',
  'extensions.c',
  'matrix.c',
  'names.c',
  'values.c',
)
