canvas = static_library('canvas', 'canvas.c', dependencies: api_test)

foreach name : ['clipping', 'viewport', 'mesa_map', 'depth', 'agreement', 'outlines', 'exact_raster', 'exact_clip',
                'viewport_arrays']
  test(name, executable(name, name + '.c', link_with: canvas, dependencies: api_test),
    suite: 'contract', env: test_environment, timeout: 300)
endforeach
