driver_sources += files(
  'compressed/codec.c',
  'compressed/etc.c',
  'compressed/ramp.c',
  'compressed/rgtc.c',
  'compressed/s3tc.c',
  'compressed/s3tc_encode.c',
  'conversion.c',
  'convert.c',
  'format.c',
  'integer.c',
  'shared_exponent.c',
  'srgb.c',
)
simd_sources += files('pixels.c', 'rows.c')
