report_assets = custom_target('report assets',
  input: ['embed.py', 'report.css', 'report.js'],
  output: 'report_assets.h',
  command: [python, '@INPUT0@', '@OUTPUT@', '@INPUT1@', '@INPUT2@'],
)

bindir = get_option('prefix') / get_option('bindir')
path_arguments = ['-DBINDIR="@0@"'.format(bindir)]
foreach name : ['libdir', 'datadir']
  relative = run_command('realpath', '--no-symlinks', '--canonicalize-missing', '--relative-to', bindir,
    get_option('prefix') / get_option(name), check: true).stdout().strip()
  path_arguments += '-D@0@_FROM_BINDIR="@1@"'.format(name.to_upper(), relative)
endforeach

tessera_command = executable('tessera',
  'compare.c',
  'difference.c',
  'driver.c',
  'env.c',
  'files.c',
  'frames.c',
  'info.c',
  'main.c',
  'picture.c',
  'process.c',
  'replay.c',
  'report_html.c',
  'report_json.c',
  'run.c',
  'screenshot.c',
  'support.c',
  'trace.c',
  'xvfb.c',
  gl_libraries_source,
  report_assets,
  c_args: path_arguments,
  include_directories: driver_includes,
  dependencies: [dependency('libpng', static: get_option('portable')), dependency('dl'), libm],
  install: true,
  install_dir: install_root / get_option('bindir'),
)

replay_window = shared_module('replay_window', 'replay_window.c',
  dependencies: dependency('dl'),
  override_options: ['b_sanitize=none'],
  install: true,
  install_dir: install_root / get_option('libdir') / 'tessera/replay',
)

if not wheel
  install_man('tessera.1')
endif

# Users run it from the top of the build folder.
run_command('ln', '-sfn', 'tools/tessera/tessera', meson.project_build_root() / 'tessera', check: true)
