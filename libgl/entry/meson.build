entry_generated = custom_target('entry points',
  output: ['stubs.c', 'symbols.def'],
  command: [generator_command, 'entry', '@OUTDIR@', generator_inputs],
  depend_files: generator_sources,
)

entry_sources = [files('lookup.c', 'maps.c'), entry_generated]
subdir('preload')
subdir('winsys')

# Thousands of two-instruction functions, which need neither padding nor unwind tables.
unbuilt = static_library('unbuilt', 'unbuilt.c', entry_generated[1],
  c_args: ['-Os', '-g0', '-fno-asynchronous-unwind-tables', '-fno-sanitize=all'],
  include_directories: driver_includes,
  gnu_symbol_visibility: 'hidden',
)

libtessera = shared_library('tessera', entry_sources, commands_header,
  link_with: driver,
  link_whole: unbuilt,
  include_directories: driver_includes,
  dependencies: driver_dependencies,
  gnu_symbol_visibility: 'hidden',
  # Calls within the library stay there, and its worker threads outlive a dlclose.
  link_args: ['-Wl,-Bsymbolic', '-Wl,-z,nodelete'],
  install: true,
  install_dir: install_root / get_option('libdir'),
)

# Users preload it from the top of the build folder.
run_command('ln', '-sfn', 'libgl/entry/libtessera.so', meson.project_build_root() / 'libtessera.so', check: true)
