install_subdir('tessera', install_dir: site_packages, exclude_directories: ['__pycache__'])
install_data('tessera.pth', install_dir: site_packages)

shared_module('tessera_arrays', 'arrays.c',
  link_with: libtessera,
  # meson-python packs the library as it was built, with no step that installs it.
  build_rpath: '$ORIGIN/..',
  include_directories: driver_includes,
  install: true,
  install_dir: install_root / get_option('libdir') / 'tessera',
)
