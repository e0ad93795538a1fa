driver_sources += files(
  'fetch.c',
  'framebuffer.c',
  'general.c',
  'general_banks.c',
  'program.c',
  'texture.c',
  'validate.c',
)
