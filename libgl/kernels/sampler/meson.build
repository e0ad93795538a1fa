driver_sources += files(
  'address.c',
  'anisotropic.c',
  'blocks.c',
  'cube.c',
  'gather.c',
  'level.c',
  'lod.c',
  'sampler.c',
  'texel.c',
  'unfiltered.c',
  'wrap.c',
)
