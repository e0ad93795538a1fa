driver_sources += files(
  'fetch.c',
  'fixed_texture.c',
  'framebuffer.c',
  'general.c',
  'general_banks.c',
  'image.c',
  'pixel_rect.c',
  'program.c',
  'texture.c',
  'validate.c',
  'vertex.c',
)
