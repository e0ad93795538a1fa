/* The control and evaluation kernels: shaders that work on the records of patches (kernels/patch.h). */
#include "base/assert.h"
#include "kernels/epilogue.h"
#include "kernels/position.h"

struct patch_builder {
    struct shader_builder base;
    struct patch_info *info;
    ir_value record; /* each lane's */
    ir_value u, v;
    struct vertex_outputs outputs;
};

static struct patch_builder *patch_builder(struct shader_builder *s)
{
    ASSERT(BIT(s->stage) & TESSELLATION_STAGES);
    return CONTAINER_OF(s, struct patch_builder, base);
}

#define LOAD_EXTENT(b, is_output, member)                                           \
    ir_load_record(b, ((is_output) ? offsetof(struct patch_extents, outputs) : 0) + \
                          offsetof(struct patch_extent, member))

/* Slots get their words in the order of first use, which keeps those of a vector together. */
static ir_value locate(struct patch_builder *p, struct patch_word word)
{
    struct ir_builder *b = p->base.b;
    struct patch_layout *layout = word.is_output ? &p->info->outputs : &p->info->inputs;
    struct slot_list *list = word.vertex ? &layout->vertex : &layout->own;
    ASSERT(word.slot < PATCH_SLOT_COUNT);
    unsigned place = slot_list_find(list, word.slot);
    if (place == list->count)
        list->slots[list->count++] = word.slot;

    ir_value start = LOAD_EXTENT(b, word.is_output, start);
    if (word.vertex) {
        ir_value vertex = ir_umin(b, word.vertex, LOAD_EXTENT(b, word.is_output, last_vertex));
        ir_value skipped = ir_imul(b, vertex, LOAD_EXTENT(b, word.is_output, vertex_words));
        start = ir_iadd(b, LOAD_EXTENT(b, word.is_output, first_vertex), skipped);
    }
    ir_value first = ir_iadd(b, p->record, start);
    return ir_iadd(b, first, ir_int(b, place));
}

static ir_value load_slot(struct patch_builder *p, struct patch_word word, unsigned slot)
{
    word.slot = slot;
    ir_value index = locate(p, word);
    return ir_load(p->base.b, IR_SHARED, index, ir_bool(p->base.b, true));
}

static void store_slot(struct patch_builder *p, struct patch_word word, unsigned slot, ir_value value,
                       ir_value mask)
{
    word.slot = slot;
    ir_value index = locate(p, word);
    ir_store(p->base.b, IR_SHARED, sizeof(uint32_t), index, value, ir_mand(p->base.b, mask, p->base.live));
}

/*
 * An input has the gap of its position. A control shader may write z and w apart, so each of its outputs
 * keeps its own rounding error, and they become a gap at the end.
 */
static unsigned error_slot(struct patch_word word)
{
    return !word.vertex || !word.is_output ? 0
           : word.slot == SLOT_Z           ? PATCH_SLOT_Z_ERROR
           : word.slot == SLOT_W           ? PATCH_SLOT_W_ERROR
                                           : 0;
}

ir_value shader_patch_load(struct shader_builder *s, struct patch_word word)
{
    struct patch_builder *p = patch_builder(s);
    ir_value value = load_slot(p, word, word.slot);
    if (error_slot(word)) {
        ir_inherit_error(s->b, value, load_slot(p, word, error_slot(word)));
    } else if (word.vertex && word.slot == SLOT_Z) {
        const struct ir_vector position = {.c = {[2] = value, [3] = load_slot(p, word, SLOT_W)}};
        position_inherit_gap(s->b, position, load_slot(p, word, SLOT_GAP));
    }
    return value;
}

void shader_patch_store(struct shader_builder *s, struct patch_word word, ir_value value, ir_value mask)
{
    struct patch_builder *p = patch_builder(s);
    ASSERT(s->stage == STAGE_TESS_CONTROL && word.is_output);
    store_slot(p, word, word.slot, value, mask);
    if (error_slot(word))
        store_slot(p, word, error_slot(word), ir_rounding_error(s->b, value), mask);
}

ir_value shader_patch_vertices(struct shader_builder *s)
{
    return ir_iadd(s->b, LOAD_EXTENT(s->b, false, last_vertex), ir_int(s->b, 1));
}

ir_value shader_control_invocation(struct shader_builder *s)
{
    return ir_block_position(s->b);
}

ir_value shader_tess_coord(struct shader_builder *s, unsigned component)
{
    const struct patch_builder *p = patch_builder(s);
    if (component < 2)
        return component ? p->v : p->u;
    if (p->info->shape.domain != DOMAIN_TRIANGLES)
        return ir_float(s->b, 0);
    return ir_fsub(s->b, ir_fsub(s->b, ir_float(s->b, 1), p->u), p->v);
}

/* False when memory runs out. */
static bool begin_kernel(struct patch_builder *p, enum stage stage, const struct shader_key *key,
                         const struct epilogue_key *epilogue, struct patch_info *info)
{
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return false;
    epilogue_begin(b, epilogue);
    *p = (struct patch_builder){.base = {.b = b, .stage = stage, .key = key, .outputs = &p->outputs},
                                .info = info};
    p->base.live = ir_block_mask(b, 0);
    p->record = ir_load_plane(b, SLOT_INDEX * VERTEX_SLOT_BYTES);

    *info = (struct patch_info){.shape = key->shader->tessellation, .inputs.own.count = PATCH_SLOT_VARYINGS};
    for (unsigned slot = 0; slot < PATCH_SLOT_VARYINGS; slot++)
        info->inputs.own.slots[slot] = slot;
    info->outputs = info->inputs;
    return true;
}

static void store_gap(struct patch_builder *p)
{
    struct shader_builder *s = &p->base;
    const struct slot_list *written = &p->info->outputs.vertex;
    if (slot_list_find(written, SLOT_Z) == written->count &&
        slot_list_find(written, SLOT_W) == written->count)
        return;
    struct patch_word word = {.is_output = true, .vertex = shader_control_invocation(s)};
    struct ir_vector position = {0};
    for (word.slot = SLOT_Z; word.slot <= SLOT_W; word.slot++)
        position.c[word.slot - SLOT_X] = shader_patch_load(s, word);
    store_slot(p, word, SLOT_GAP, position_gap(s->b, position), s->live);
}

struct ir_program *kernel_build_control(const struct shader_key *key, const struct epilogue_key *epilogue,
                                        struct patch_info *info)
{
    struct patch_builder p;
    if (!begin_kernel(&p, STAGE_TESS_CONTROL, key, epilogue, info))
        return NULL;
    bool built = key->shader->build(key->shader, &p.base, p.base.b);
    if (built)
        store_gap(&p);
    return shader_builder_finish(&p.base, built);
}

struct ir_program *kernel_build_evaluation(const struct shader_key *key,
                                           const struct epilogue_request *epilogue,
                                           struct vertex_layout *layout, struct patch_info *info)
{
    struct patch_builder p;
    if (!begin_kernel(&p, STAGE_TESS_EVALUATION, key, &epilogue->key, info))
        return NULL;
    struct ir_builder *b = p.base.b;
    p.u = ir_load_plane(b, SLOT_TESS_U * VERTEX_SLOT_BYTES);
    p.v = ir_load_plane(b, SLOT_TESS_V * VERTEX_SLOT_BYTES);
    bool built = key->shader->build(key->shader, &p.base, b);
    if (built) {
        p.outputs.varyings[VARYING_PRIMITIVE_ID] = load_slot(&p, (struct patch_word){0}, PATCH_SLOT_ID);
        *layout = epilogue_build(b, epilogue, &p.outputs, NULL);
    }
    return shader_builder_finish(&p.base, built);
}
