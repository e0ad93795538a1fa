/* The checksum of zlib and PNG. */
#pragma once

#include "base/util.h"

uint32_t crc32_of(const void *data, size_t size);
