/* One block of ETC2 or EAC (OpenGL ES 3.0, appendix C). Texels come out row by row. */
#pragma once

#include "api/formats/compressed.h"

enum etc2_kind { ETC2_OPAQUE, ETC2_PUNCHTHROUGH, ETC2_WITH_ALPHA };
/* To FORMAT_BGRA8. */
void etc2_decode_block(unsigned kind, const uint8_t *block, void *texels);

enum eac_flag { EAC_SIGNED = BIT(0), EAC_WITH_GREEN = BIT(1) };
/* To FORMAT_RGBA16, or if signed to FORMAT_RGBA16F. */
void eac_decode_block(unsigned flags, const uint8_t *block, void *texels);
