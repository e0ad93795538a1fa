driver_sources += files('cube.c', 'level.c', 'lod.c', 'sampler.c', 'texel.c', 'unfiltered.c', 'wrap.c')
