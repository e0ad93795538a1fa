driver_sources += files('offer.c')
