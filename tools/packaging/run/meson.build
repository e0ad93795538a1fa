# What "tessera run" adds to LD_LIBRARY_PATH. Every child inherits it, so it differs from the folder of standard
# sonames in two ways:
# - libGLX.so.0 is apart, for systems that have none. A linker looks there for what glvnd's libGL depends on,
#   and misses glvnd's private symbols in the driver.
# - No name ends in .so, which would come before a private libEGL.so on a program's RUNPATH. Python's
#   find_library hands the path to the linker, which takes a name in .a too, whatever the file holds.
fs = import('fs')
run_folder = install_root / get_option('libdir') / 'tessera/run'
run_links = wheel ? {} : {'libtessera.so': 'libtessera.so'}
foreach name, version : sonames
  soname = 'lib@0@.so.@1@'.format(name, version)
  run_links += {'lib@0@.a'.format(name): soname, (name == 'GLX' ? 'glx/' : '') + soname: soname}
endforeach

run_command('mkdir', '-p', meson.current_build_dir() / 'glx', check: true)
foreach link, soname : run_links
  up = link.contains('/') ? '../' : ''
  folder = link.contains('/') ? run_folder / fs.parent(link) : run_folder
  if wheel
    custom_target(input: libtessera,
      output: fs.name(link),
      command: forwarder_command + ['-Wl,-soname,' + soname, '-Wl,-rpath,$ORIGIN/' + up + '../..'],
      install: true,
      install_dir: folder,
    )
  else
    install_symlink(fs.name(link), pointing_to: up + '../../libtessera.so', install_dir: folder)
    run_command('ln', '-sfn', up + '../../../libtessera.so', meson.current_build_dir() / link, check: true)
  endif
endforeach

asan_options = shared_module('tessera_asan', 'asan_options.c',
  include_directories: driver_includes,
  link_args: '-nostdlib',
  override_options: ['b_sanitize=none', 'b_coverage=false'],
  install: true,
  install_dir: run_folder,
)
