project('tessera', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'optimization=2', 'debug=false'],
)

cc = meson.get_compiler('c')
python = find_program('python3')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DTESSERA_VERSION="@0@"'.format(meson.project_version()),
  # The same bytes everywhere: the compiler may not fuse a multiply with an add.
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-fopenmp-simd',
  '-fno-strict-aliasing',
  '-Wshadow',
  '-Wvla',
  '-Wmissing-prototypes',
  language: 'c',
)

if get_option('assertions')
  add_project_arguments('-DTESSERA_ASSERTIONS', language: 'c')
endif

has_glibc = cc.get_define('__GLIBC__', prefix: '#include <features.h>') != ''

# A wheel has the installed tree inside its Python package.
wheel = get_option('wheel')
install_root = ''
if wheel
  site_packages = import('python').find_installation(pure: false).get_install_dir()
  install_root = site_packages / 'tessera/native'
  # meson-python packs the files as they were built.
  add_project_link_arguments('-s', language: 'c')
endif

libm = cc.find_library('m')
threads = dependency('threads')

subdir('libgl')
subdir('tools')
if get_option('tests')
  subdir('conformance')
endif
