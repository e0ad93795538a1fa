# The ways in besides LD_PRELOAD. None of them is put where it would change the system's default driver.

sonames = {'GL': '1', 'GLX': '0', 'OpenGL': '0', 'EGL': '1', 'GLESv1_CM': '1', 'GLESv2': '2', 'OSMesa': '8'}

if wheel
  # A wheel cannot hold links. In their place it has libraries with no code, which depend on the driver.
  forwarder_command = cc.cmd_array() + ['-shared', '-nostdlib', '-Wl,--no-as-needed', '@INPUT@', '-o', '@OUTPUT@']
  foreach name, version : sonames
    foreach file : ['lib@0@.so'.format(name), 'lib@0@.so.@1@'.format(name, version)]
      custom_target(input: libtessera,
        output: file,
        command: forwarder_command + ['-Wl,-soname,' + file, '-Wl,-rpath,$ORIGIN/..'],
        install: true,
        install_dir: install_root / get_option('libdir') / 'tessera',
      )
    endforeach
  endforeach
  configure_file(
    input: 'egl_vendor.json.in',
    output: 'egl_vendor.json',
    configuration: {'LIBRARY': 'libtessera.so'},
    install_dir: install_root / get_option('datadir') / 'tessera',
  )
  subdir('run')
  subdir_done()
endif

install_headers('../../include/tessera.h')
import('pkgconfig').generate(
  name: 'Tessera',
  filebase: 'tessera',
  description: 'A software OpenGL driver',
  libraries: ['-L${libdir}', '-ltessera'],
  variables: {
    'driver': '${libdir}/libtessera.so',
    'sonamedir': '${libdir}/tessera',
    'egl_vendor_file': '${prefix}' / get_option('datadir') / 'tessera/egl_vendor.json',
  },
)

# The loader knows a file by its inode, so all these names give one copy of the driver.
soname_folder = meson.current_build_dir() / 'sonames'
run_command('mkdir', '-p', soname_folder, check: true)
foreach name, version : sonames
  foreach file : ['lib@0@.so'.format(name), 'lib@0@.so.@1@'.format(name, version)]
    install_symlink(file, pointing_to: '../libtessera.so', install_dir: get_option('libdir') / 'tessera')
    run_command('ln', '-sfn', '../../../libtessera.so', soname_folder / file, check: true)
  endforeach
endforeach
# What a program that was linked against the folder asks for.
install_symlink('libtessera.so', pointing_to: '../libtessera.so', install_dir: get_option('libdir') / 'tessera')
run_command('ln', '-sfn', '../../../libtessera.so', soname_folder / 'libtessera.so', check: true)

subdir('run')

# glvnd opens a GLX vendor by name. ldconfig only lists a file under its own soname, so this is a library that
# does nothing but depend on the driver.
glx_vendor = shared_library('GLX_tessera', 'glx_vendor.c',
  soversion: '0',
  link_with: libtessera,
  # Debian wants every library to depend on libc.
  link_args: '-Wl,--no-as-needed',
  include_directories: driver_includes,
  install: true,
  install_rpath: '$ORIGIN',
)

configure_file(
  input: 'egl_vendor.json.in',
  output: 'egl_vendor.json',
  configuration: {'LIBRARY': get_option('prefix') / get_option('libdir') / 'libtessera.so'},
  install_dir: get_option('datadir') / 'tessera',
)
egl_vendor_file = configure_file(
  input: 'egl_vendor.json.in',
  output: 'egl_vendor_uninstalled.json',
  configuration: {'LIBRARY': libtessera.full_path()},
)
