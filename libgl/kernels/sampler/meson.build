driver_sources += files('level.c', 'lod.c', 'sampler.c', 'texel.c', 'unfiltered.c', 'wrap.c')
