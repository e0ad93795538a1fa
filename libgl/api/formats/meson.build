driver_sources += files(
  'es_formats.c',
  'image_tasks.c',
  'internal_format.c',
  'paletted.c',
  'picture.c',
)
