driver_sources += files(
  'framebuffer_completeness.c',
  'surface.c',
  'texture_completeness.c',
  'texture_picture.c',
  'texture_shape.c',
  'texture_storage.c',
)
