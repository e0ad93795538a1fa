# What "tessera run" adds to LD_LIBRARY_PATH. Every child inherits it, so it differs from the folder of standard
# sonames in two ways:
# - libGLX.so.0 is apart, for systems that have none. A linker looks there for what glvnd's libGL depends on,
#   and misses glvnd's private symbols in the driver.
# - No name ends in .so, which would come before a private libEGL.so on a program's RUNPATH. Python's
#   find_library hands the path to the linker, which takes a name in .a too, whatever the file holds.
fs = import('fs')
run_folder = get_option('libdir') / 'tessera/run'
run_links = ['libtessera.so']
foreach name, version : sonames
  run_links += ['lib@0@.a'.format(name), (name == 'GLX' ? 'glx/' : '') + 'lib@0@.so.@1@'.format(name, version)]
endforeach

run_command('mkdir', '-p', meson.current_build_dir() / 'glx', check: true)
foreach link : run_links
  up = link.contains('/') ? '../' : ''
  install_symlink(fs.name(link), pointing_to: up + '../../libtessera.so', install_dir: run_folder / fs.parent(link))
  run_command('ln', '-sfn', up + '../../../libtessera.so', meson.current_build_dir() / link, check: true)
endforeach

asan_options = shared_module('tessera_asan', 'asan_options.c',
  include_directories: driver_includes,
  link_args: '-nostdlib',
  override_options: ['b_sanitize=none', 'b_coverage=false'],
  install: true,
  install_dir: run_folder,
)
