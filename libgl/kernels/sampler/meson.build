driver_sources += files(
  'anisotropic.c',
  'cube.c',
  'level.c',
  'lod.c',
  'sampler.c',
  'texel.c',
  'unfiltered.c',
  'wrap.c',
)
