foreach name : ['arrays', 'begin_end', 'bindings', 'buffers', 'es3', 'evaluators', 'gl33', 'indirect', 'lists',
                'render_modes', 'transform_feedback']
  test('vertex ' + name, executable(name, name + '.c', dependencies: api_test), env: test_environment)
endforeach

# Meson has malloc fill what it gives, which would touch every page.
test('vertex big_buffer', executable('big_buffer', 'big_buffer.c', dependencies: api_test),
  env: test_environment + {'MALLOC_PERTURB_': '0'}, timeout: 120,
)
