#pragma once

/* The width and the height for replay_window.c, with a space between them. */
#define REPLAY_SIZE_VARIABLE "TESSERA_REPLAY_SIZE"
