driver_sources += files(
  'blend.c',
  'bytes.c',
  'coverage.c',
  'depth.c',
  'depth_stencil.c',
  'fetch.c',
  'fog.c',
  'fragment.c',
  'interpolate.c',
  'lighting.c',
  'maths.c',
  'output.c',
  'pack.c',
  'pixel_source.c',
  'position.c',
  'shader.c',
  'texenv.c',
  'texgen.c',
  'vector.c',
  'vertex.c',
)

subdir('sampler')
