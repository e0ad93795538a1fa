/* The images of a stage. */
#pragma once

#include "api/state/context.h"

/* Brings the stage's key and its BANK_IMAGES up to date. */
void images_derive(struct context *ctx, enum stage stage);
/* Adds their bytes to those that the stage's work has to claim. */
void images_list_ranges(struct context *ctx, enum stage stage);
