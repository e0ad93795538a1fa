foreach name : ['blocks', 'captures', 'objects', 'pipelines', 'resources', 'uniforms']
  test('program_' + name, executable('program_' + name, name + '.c', dependencies: glsl_support), env: test_environment)
endforeach

test('program_binaries',
  executable('program_binaries', 'binaries.c',
    c_args: '-DSTORED_FOLDER="@0@"'.format(meson.current_source_dir() / 'stored'),
    dependencies: glsl_support,
  ),
  env: test_environment,
)
