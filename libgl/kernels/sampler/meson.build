driver_sources += files(
  'address.c',
  'anisotropic.c',
  'blocks.c',
  'cube.c',
  'gather.c',
  'level.c',
  'lod.c',
  'sampler.c',
  'storage_image.c',
  'texel.c',
  'unfiltered.c',
  'wrap.c',
)
