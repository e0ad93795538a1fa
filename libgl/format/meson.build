driver_sources += files('conversion.c', 'convert.c', 'format.c', 'integer.c', 'shared_exponent.c', 'srgb.c')
simd_sources += files('rows.c')
