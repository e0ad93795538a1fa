driver_sources += files(
  'banks.c',
  'blend.c',
  'derive.c',
  'fog.c',
  'fragment.c',
  'hints.c',
  'lighting.c',
  'matrix.c',
  'primitives.c',
  'stacks.c',
  'state.c',
  'window.c',
)
