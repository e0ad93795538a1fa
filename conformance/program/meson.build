foreach name : ['blocks', 'captures', 'objects', 'uniforms']
  test('program_' + name, executable('program_' + name, name + '.c', dependencies: glsl_support), env: test_environment)
endforeach
