driver_sources += files('state.c')
