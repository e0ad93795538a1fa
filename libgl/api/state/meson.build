driver_sources += files(
  'arb.c',
  'framebuffer_query.c',
  'framebuffer_view.c',
  'general.c',
  'pixel.c',
  'program.c',
  'stream.c',
  'texture.c',
  'vertex.c',
)
