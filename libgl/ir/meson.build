driver_sources += files(
  'builder.c',
  'constants.c',
  'dead_code.c',
  'doubles.c',
  'inputs.c',
  'int64.c',
  'kernel.c',
  'liveness.c',
  'nans.c',
  'native/allocate.c',
  'native/constant_pool.c',
  'native/gathers.c',
  'native/guards.c',
  'native/install.c',
  'native/loops.c',
  'native/registers.c',
  'native/variables.c',
  'passes.c',
  'portable/compile.c',
  'print.c',
  'program.c',
  'rounding_error.c',
  'schedule.c',
  'simplify.c',
  'statements.c',
  'uniforms.c',
  'validate.c',
  'wide.c',
)
simd_sources += files('portable/run.c')

if host_machine.cpu_family() == 'x86_64'
  driver_sources += files(
    'x86/arithmetic.c',
    'x86/control.c',
    'x86/encoder.c',
    'x86/fuse.c',
    'x86/gather.c',
    'x86/memory.c',
    'x86/operands.c',
    'x86/target.c',
  )
endif
