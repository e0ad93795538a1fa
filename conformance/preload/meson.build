# A driver built with a sanitizer cannot be loaded into programs that are not.
if get_option('b_sanitize') == 'none' and not meson.is_cross_build()
  foreach name : ['routes', 'children', 'recipes']
    test(name, python,
      args: [with_xvfb, '-screen', '0', '640x480x24', '--', python.full_path(), '-B', files(name + '.py')],
      depends: [libtessera, tessera_command, asan_options],
      env: test_environment + {
        'TESSERA_BUILD': meson.project_build_root(),
        'PYTHONPATH': meson.current_source_dir() / '../winsys',
      },
      suite: 'preload',
      timeout: 300,
    )
  endforeach
endif
