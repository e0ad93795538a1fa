# It links the system's glvnd, so that the same binary runs on Mesa and, by preload, on Tessera.
bench_dependencies = [dependency('egl', required: false), dependency('opengl', required: false)]
if bench_dependencies[0].found() and bench_dependencies[1].found()
  executable('bench-scenes', 'amplifying_scenes.c', 'bandwidth.c', 'compute_scenes.c', 'main.c',
    'pixel_scenes.c', 'shapes.c', 'vertex_scenes.c',
    c_args: '-DGL_GLEXT_PROTOTYPES',
    dependencies: [bench_dependencies, libm, threads],
  )
endif
