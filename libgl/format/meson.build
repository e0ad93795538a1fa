driver_sources += files('format.c')
