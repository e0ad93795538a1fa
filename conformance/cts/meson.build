# A driver built with a sanitizer cannot be loaded into programs that are not.
if get_option('b_sanitize') == 'none' and not meson.is_cross_build()
  test('cts runner', python,
    args: ['-B', files('check_runner.py')],
    depends: libtessera,
    env: {'TESSERA_DRIVER': libtessera.full_path()},
    suite: 'cts',
    timeout: 300,
  )
endif
