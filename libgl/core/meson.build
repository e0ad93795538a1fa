driver_sources += files(
  'assemble.c', 'bin.c', 'capture.c', 'clip.c', 'clipped.c', 'depth.c', 'device.c', 'draw.c', 'geometry.c', 'kernel_cache.c',
  'queue.c', 'record.c', 'resource.c', 'scene.c', 'snapshot.c', 'stream_out.c', 'tile.c',
  'viewport.c', 'workspace.c',
)
simd_sources += files('coverage.c', 'cull.c', 'line.c', 'point.c', 'project.c', 'tile_memory.c', 'triangle.c')
