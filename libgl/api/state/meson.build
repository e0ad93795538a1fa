driver_sources += files(
  'framebuffer_query.c',
  'framebuffer_view.c',
  'general.c',
  'pixel.c',
  'stream.c',
  'texture.c',
  'vertex.c',
)
