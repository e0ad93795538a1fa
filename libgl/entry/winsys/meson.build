entry_sources += files(
  'address.c',
  'aliases.c',
  'layered.c',
  'lookup.c',
  'unbuilt.c',
  'vendor_egl.c',
  'vendor_glx.c',
)
