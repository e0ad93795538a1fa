driver_sources += files('conversion.c', 'convert.c', 'format.c', 'srgb.c')
simd_sources += files('rows.c')
