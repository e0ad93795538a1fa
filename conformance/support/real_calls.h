/*
 * GLSL macros that force a function to be really called: LARGE goes into its body, and OFTEN(call) into a
 * caller. Neither does anything, but with both, the inlined copies would be past the limit on a stage's size.
 */
#pragma once

#define REAL_CALL_MACROS                                                                  \
    "\n#define TIMES4(code) code code code code"                                          \
    "\n#define TIMES64(code) TIMES4(TIMES4(TIMES4(code)))"                                \
    "\n#define NEVER(code) { int no = 0; vec4 ballast = vec4(no); if (no > 0) { code } }" \
    "\n#define LARGE NEVER(TIMES64(ballast = tan(ballast);))"                             \
    "\n#define OFTEN(call) NEVER(TIMES4(TIMES64(call;)))\n"
