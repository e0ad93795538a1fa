driver_sources += files('clip.c', 'depth.c', 'resource.c', 'viewport.c')
