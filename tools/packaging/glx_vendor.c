/* libGLX_tessera.so.0 has no code: glvnd finds __glx_Main in the driver, which this reference brings in. */
#include "tessera.h"

__attribute__((used)) static const char *(*const driver)(void) = tessera_version;
