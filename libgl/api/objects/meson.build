driver_sources += files(
  'buffer_contents.c',
  'chain_sampling.c',
  'framebuffer_completeness.c',
  'mip_chain.c',
  'program.c',
  'surface.c',
  'texture_completeness.c',
  'texture_picture.c',
  'texture_shape.c',
  'texture_storage.c',
  'vertex_array.c',
)
