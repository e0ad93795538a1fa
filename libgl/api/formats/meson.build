driver_sources += files(
  'compressed.c',
  'es_formats.c',
  'internal_format.c',
  'paletted.c',
  'picture.c',
)
