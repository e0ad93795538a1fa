driver_sources += files('internal_format.c')
