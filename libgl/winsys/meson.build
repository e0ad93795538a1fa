# Only the headers: the X libraries are loaded when a display is first used.
foreach package : ['x11', 'xcb']
  driver_dependencies += dependency(package).partial_dependency(compile_args: true, includes: true)
endforeach
driver_dependencies += dependency('dl')

driver_sources += files(
  'attributes.c',
  'client.c',
  'config.c',
  'drawable.c',
  'handle.c',
  'lock.c',
  'pbuffer.c',
  'refusal.c',
  'screenshot.c',
  'wish.c',
  'x11/connection.c',
  'x11/courier.c',
  'x11/drawable.c',
  'x11/library.c',
  'x11/picture.c',
  'x11/request.c',
  'x11/resize.c',
  'x11/visual.c',
  'egl/config.c',
  'egl/context.c',
  'egl/device.c',
  'egl/display.c',
  'egl/image.c',
  'egl/post.c',
  'egl/surface.c',
  'egl/sync.c',
  'egl/thread.c',
  'glx/config.c',
  'glx/context.c',
  'glx/display.c',
  'glx/drawable.c',
  'glx/renderer.c',
  'glx/screen.c',
  'glx/swap.c',
  'osmesa/buffer.c',
  'osmesa/context.c',
)
