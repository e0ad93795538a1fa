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

/* Where a geometry kernel stores: each lane has come to its own vertex. */
struct emission {
    struct geometry_shape shape;
    ir_value vertex;
};

static inline void emission_store(struct ir_builder *b, const struct emission *emission, unsigned slot,
                                  ir_value word)
{
    ir_store_row(b, geometry_output_row(emission->shape, slot) * VERTEX_SLOT_BYTES,
                 geometry_rows_per_slot(emission->shape), emission->vertex, word);
}

/*
 * Stores what is requested and no more, so that the IR drops the work behind all other outputs. Without an
 * emission, it goes to the block's chunk.
 */
struct vertex_layout epilogue_build(struct ir_builder *b, const struct epilogue_request *request,
                                    const struct vertex_outputs *outputs, const struct emission *emission);
