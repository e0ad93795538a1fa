libpng = dependency('libpng')

api_test_arguments = ['-DGL_GLEXT_PROTOTYPES', '-DGLX_GLXEXT_PROTOTYPES', '-DEGL_EGLEXT_PROTOTYPES']

support = static_library('support', 'harness.c', 'picture.c', 'shaders.c',
  c_args: api_test_arguments,
  include_directories: '..',
  dependencies: [cmocka, libpng],
)

api_test = declare_dependency(
  compile_args: api_test_arguments,
  link_with: [support, libtessera],
  include_directories: ['..', driver_includes],
  dependencies: [cmocka, libm, threads],
)

on_executor = executable('on_executor', 'on_executor.c', dependencies: unit_test)

# Stops Mesa from loading a driver, so that no test can pass on it.
test_environment = {'LIBGL_DRIVERS_PATH': '/nonexistent'}
