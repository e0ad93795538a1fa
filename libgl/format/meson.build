driver_sources += files('convert.c', 'format.c', 'srgb.c')
