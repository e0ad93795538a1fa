driver_sources += files(
  'compressed.c',
  'es_formats.c',
  'etc.c',
  'internal_format.c',
  'picture.c',
  's3tc.c',
  's3tc_encode.c',
)
