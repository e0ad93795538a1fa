/* What the command tells the module that is made from replay_window.c. */
#pragma once

/* The width and the height, with a space between them. */
#define REPLAY_SIZE_VARIABLE "TESSERA_REPLAY_SIZE"
