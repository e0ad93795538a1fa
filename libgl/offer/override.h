/*
 * The offers that the window systems hand out: what is built, as Mesa's environment variables change it. The
 * variables are read at each call, so that a program can set them for one of its contexts.
 */
#pragma once

#include "offer/offer.h"

/* Like offer_highest_version(), but it can be above what is built. */
unsigned override_highest_version(enum profile profile);
/* What a request for that profile gets. Its version is 0 if there is no such context. */
struct offer override_make_offer(enum profile profile, bool forward_compatible);
