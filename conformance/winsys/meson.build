foreach name : ['egl', 'es1', 'flags', 'images', 'offers', 'osmesa']
  test(name, executable(name, name + '.c', dependencies: api_test), env: test_environment, suite: 'winsys')
endforeach

maps = executable('maps', 'maps.c', dependencies: api_test)
test('maps', maps, env: test_environment, suite: 'winsys')
test('maps like Mesa', maps, env: test_environment + {'TESSERA_PIXEL_MAP': 'mesa'}, suite: 'winsys')

with_xvfb = files('with_xvfb.py')
window_test = declare_dependency(
  link_with: static_library('window', 'window.c', dependencies: [api_test, dependency('x11')]),
  dependencies: [api_test, dependency('x11')],
)
servers = {
  '': ['-screen', '0', '640x480x24'],
  ' without GLX': ['-screen', '0', '640x480x24', '-extension', 'GLX'],
  ' without MIT-SHM': ['-screen', '0', '640x480x24', '-extension', 'MIT-SHM'],
  ' without XTEST': ['-screen', '0', '640x480x24', '-extension', 'GLX', '-extension', 'XTEST'],
  ' in 16 bits': ['-screen', '0', '640x480x16'],
}
# With workers, frames go by the courier wherever the server allows it.
window_environment = test_environment + {'TESSERA_THREADS': '3'}
foreach name, variants : {
  'x11': servers.keys(),
  'identity': ['', ' without MIT-SHM', ' without XTEST'],
  'explanations': [' without GLX'],
  'overlap': [' without GLX'],
}
  program = executable(name, name + '.c', dependencies: window_test)
  foreach variant : variants
    test(name + variant, python,
      args: [with_xvfb, servers[variant], '--', program],
      env: window_environment,
      suite: 'winsys',
      timeout: 120,
    )
  endforeach
endforeach

# It starts servers of its own.
test('server', executable('server', 'server.c', dependencies: window_test),
  env: window_environment,
  suite: 'winsys',
  timeout: 120,
)

# A driver built with a sanitizer cannot be loaded into programs that are not.
if get_option('b_sanitize') == 'none' and not meson.is_cross_build()
  gl = dependency('gl')
  programs = [
    executable('sdl', 'programs/sdl.c', dependencies: [dependency('sdl2', include_type: 'system'), gl]),
    executable('glfw', 'programs/glfw.c', dependencies: [dependency('glfw3'), gl]),
    executable('glut', 'programs/glut.c', dependencies: [dependency('glut'), dependency('glu'), gl]),
    executable('sgi', 'programs/sgi.c', c_args: '-DGLX_GLXEXT_PROTOTYPES', dependencies: [dependency('x11'), gl]),
    executable('epoxy', 'programs/headless.c', c_args: '-DWITH_EPOXY', dependencies: dependency('epoxy')),
    executable('headless', 'programs/headless.c', dependencies: [dependency('egl'), dependency('opengl')]),
    executable('offscreen', 'programs/offscreen.c', dependencies: dependency('osmesa')),
    executable('runpath', 'programs/runpath.c', build_rpath: '$ORIGIN/../../tools/tessera'),
  ]
  foreach name : ['loaders', 'command']
    test(name, python,
      args: [with_xvfb, '-screen', '0', '640x480x24', '--', python.full_path(), '-B', files(name + '.py')],
      depends: programs + [tessera_command, replay_window, glx_vendor],
      env: test_environment + {'TESSERA_BUILD': meson.project_build_root()},
      suite: 'winsys',
      timeout: 300,
    )
  endforeach
endif
