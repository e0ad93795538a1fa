driver_sources += files(
  'fetch.c',
  'lighting.c',
  'maths.c',
  'pack.c',
  'shader.c',
  'texgen.c',
  'vector.c',
  'vertex.c',
)

subdir('sampler')
