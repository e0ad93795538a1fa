cmocka = dependency('cmocka')

# For tests of the driver's parts, which link its code directly.
unit_test = declare_dependency(
  link_with: driver,
  include_directories: [driver_includes, '.'],
  dependencies: [cmocka] + driver_dependencies,
)

# Gives api_test and test_environment, for tests that go through libtessera.so's exported API.
subdir('support')

subdir('ir')
subdir('kernels')
subdir('core')
subdir('glsl')
subdir('compute')
subdir('arbprog')
subdir('contract')
subdir('state')
subdir('vertex')
subdir('texture')
subdir('pixel')
subdir('program')
subdir('spirv')
subdir('geometry')
subdir('tessellation')
subdir('ordering')
subdir('winsys')
subdir('preload')
subdir('cts')
subdir('piglit')
subdir('programs')
subdir('robustness')
subdir('executors')
subdir('fuzz')
