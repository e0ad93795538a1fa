/* Graphics resets (KHR_robustness). */
#include "api/state/context.h"

/* There is no device to reset: an endless shader is cut off, and a lack of memory is an error like others. */
GLenum api_GetGraphicsResetStatus(struct context *ctx UNUSED)
{
    return GL_NO_ERROR;
}
