driver_sources += files(
  'compressed.c',
  'es_formats.c',
  'image_tasks.c',
  'internal_format.c',
  'paletted.c',
  'picture.c',
)
