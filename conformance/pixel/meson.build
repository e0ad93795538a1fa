test('pixel-conversion', executable('conversion', 'conversion.c', dependencies: unit_test))

foreach name : ['blit', 'copy_image', 'draw', 'es3', 'framebuffer', 'read', 'samples']
  test('pixel-' + name, executable(name, name + '.c', include_directories: driver_includes, dependencies: api_test),
    env: test_environment,
  )
endforeach
