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
  'rounding_error.c',
  'schedule.c',
  'simplify.c',
  'statements.c',
  'uniforms.c',
)
simd_sources += files('portable/run.c')

if host_machine.cpu_family() == 'x86_64'
  driver_sources += files(
    'x86/arithmetic.c',
    'x86/compile.c',
    'x86/control.c',
    'x86/encoder.c',
    'x86/gather.c',
    'x86/homes.c',
    'x86/loops.c',
    'x86/lower.c',
    'x86/memory.c',
    'x86/pool.c',
    'x86/registers.c',
  )
endif
