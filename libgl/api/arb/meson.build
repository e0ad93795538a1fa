driver_sources += files('objects.c', 'parameters.c', 'query.c')
