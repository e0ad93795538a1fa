driver_sources += files('offer.c', 'override.c')
