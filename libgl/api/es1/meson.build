driver_sources += files('fixed.c', 'palette.c')
