driver_sources += files(
  'builder.c',
  'constants.c',
  'dead_code.c',
  'inputs.c',
  'kernel.c',
  'liveness.c',
  'portable/compile.c',
  'print.c',
  'program.c',
  'schedule.c',
  'simplify.c',
  'statements.c',
  'uniforms.c',
)
simd_sources += files('portable/run.c')
