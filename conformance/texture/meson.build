foreach name : ['buffers', 'compressed', 'es3', 'formats', 'gl4', 'images', 'sampling', 'storage_images', 'units', 'wide_blocks']
  test('texture_' + name,
    executable('texture_' + name, name + '.c', 'support.c', include_directories: driver_includes, dependencies: api_test),
    env: test_environment,
  )
endforeach

test('texture_views', executable('texture_views', 'views.c', dependencies: unit_test))
