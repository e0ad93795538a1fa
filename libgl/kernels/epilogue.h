/*
 * The end of whichever stage comes last before clipping: from its outputs to the slots that the core reads.
 * Only this folder includes it.
 */
#pragma once

#include "kernels/builder.h"
#include "kernels/kernels.h"

/* What a stage gives to a vertex. An output that has not been written is IR_NONE. */
struct vertex_outputs {
    struct ir_vector position, clip_vertex;
    ir_value point_size, edge_flag;
    ir_value varyings[VARYING_COUNT];
    struct streamed_word {
        ir_value value;
        bool is_color;
    } streamed[MAX_STREAMED_WORDS];
    unsigned streamed_count;
};

/* Call it before the stage builds anything, since the precision of depth depends on all that leads to it. */
void epilogue_begin(struct ir_builder *b, const struct epilogue_key *key);

/* Stores what is requested and no more, so that the IR drops the work behind all other outputs. */
struct vertex_layout epilogue_build(struct ir_builder *b, const struct epilogue_request *request,
                                    const struct vertex_outputs *outputs);
