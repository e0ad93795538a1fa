driver_sources += files('log.c')
