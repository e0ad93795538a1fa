driver_sources += files(
  'buffer_contents.c',
  'framebuffer_completeness.c',
  'program.c',
  'surface.c',
  'texture_completeness.c',
  'texture_picture.c',
  'texture_shape.c',
  'texture_storage.c',
  'vertex_array.c',
)
