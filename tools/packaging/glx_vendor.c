/* libGLX_tessera.so.0 has no code: glvnd finds __glx_Main in the driver, which this library depends on. */
typedef int nothing;
