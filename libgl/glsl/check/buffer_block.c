/* This file checks the blocks that lie in buffers: uniform and storage blocks (GLSL 4.60, sections 4.3.9
 * and 4.4.5). */
#include "glsl/compiler.h"

static bool is_storage(const struct declarator *block)
{
    return block->qualifiers.storage == TOKEN_BUFFER;
}

static bool has_only_storage(const struct qualifiers *q, bool allows_memory)
{
    return !q->direction && !(q->flags & ~(allows_memory ? QUALIFIERS_OF_MEMORY : 0)) && !q->interpolation;
}

/* Returns the layout, with the defaults filled in. */
static enum layout_id check_block_qualifiers(struct compiler *c, const struct declarator *d)
{
    static const enum layout_place places[2][2] = {{ON_ALL_UNIFORM_BLOCKS, ON_UNIFORM_BLOCK},
                                                   {ON_ALL_STORAGE_BLOCKS, ON_STORAGE_BLOCK}};
    const struct qualifiers *q = &d->qualifiers;
    bool storage = is_storage(d);
    CHECK(storage || dialect_has(c->dialect, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER), d->location,
          "uniform blocks need GLSL 1.40, GLSL ES 3.00 or GL_ARB_uniform_buffer_object");
    CHECK(at_global_scope(c), d->location, "blocks are only allowed at global scope");
    CHECK((storage || q->storage == TOKEN_UNIFORM) && !q->precision &&
              has_only_storage(q, storage && d->name),
          d->location, "invalid qualifiers for a block, expected `uniform' or `buffer' and a layout");
    check_layout_place(c, d, places[storage][d->name != NULL]);
    return layout_override(c->block_layouts[storage], q->layout.given);
}

void check_block_defaults(struct compiler *c, const struct declarator *d)
{
    /* Mesa ignores these, which only say something about a counter. */
    const enum layout_id of_counters = LAYOUT_BINDING | LAYOUT_OFFSET;
    struct declarator defaults = *d;
    if (!is_storage(d) && c->dialect->language & GLSL_DESKTOP &&
        (d->qualifiers.layout.given & of_counters) == of_counters) {
        phase_warning(&c->phase, &d->location, "a binding and an offset need the type atomic_uint");
        defaults.qualifiers.layout.given &= ~of_counters;
    }
    c->block_layouts[is_storage(d)] = check_block_qualifiers(c, &defaults);
}

static void check_explicit_place(struct compiler *c, const struct declarator *d, enum layout_id block_layout)
{
    const struct layout *layout = &d->qualifiers.layout;
    enum layout_id given = layout->given & (LAYOUT_OFFSET | LAYOUT_ALIGN);
    if (!given)
        return;
    CHECK(c->dialect->extensions & EXTENSION_ENHANCED_LAYOUTS, d->location,
          "the offset of a member needs GLSL 4.40 or GL_ARB_enhanced_layouts");
    CHECK(block_layout & (LAYOUT_STD140 | LAYOUT_STD430), d->location,
          "the layout `%s' needs a block that is std140 or std430", layout_text(layout, given));
    CHECK(!(given & LAYOUT_ALIGN) || __builtin_popcount(layout->align) == 1, d->location,
          "the alignment is %u, expected a power of two", layout->align);
}

void check_buffer_members(struct compiler *c, const struct declarator *block, declarator_list members)
{
    enum layout_id layout = check_block_qualifiers(c, block);
    check_explicit_place(c, block, layout);
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct qualifiers *q = &member->qualifiers;
        CHECK((!q->storage || q->storage == block->qualifiers.storage) &&
                  has_only_storage(q, is_storage(block)),
              member->location, "member `%s' has a qualifier that does not suit its block",
              member->name->text);
        check_layout_place(c, member, ON_BUFFER_MEMBER);
        check_explicit_place(c, member, layout);
        CHECK(!type_contains_opaque(member->type), member->location,
              "a block cannot hold a sampler, an image or a counter");
        bool is_last = member + 1 == members.items + members.count;
        if (type_is_unsized(member->type) && !(is_storage(block) && is_last))
            check_language(c, GLSL_DESKTOP, member->location, "an array without a size");
        CHECK(!type_is_unsized(member->type) || is_storage(block) || is_last, member->location,
              "`%s' is an unsized array, expected that only as the last member", member->name->text);
        q->storage = block->qualifiers.storage;
        q->flags |= block->qualifiers.flags;
        q->layout.given = layout_override(layout, q->layout.given);
        q->layout.align = q->layout.align ?: block->qualifiers.layout.align;
    }
}

/* The packings `shared' and `packed' are treated as std140. */
static void place_members(struct compiler *c, struct variable *block, declarator_list members)
{
    enum packing_rule packing = block->layout.given & LAYOUT_STD430 ? PACKING_STD430 : PACKING_STD140;
    struct glsl_placement *whole = PHASE_NEW(&c->phase, struct glsl_placement);
    struct glsl_placement *parts = PHASE_ARRAY(&c->phase, struct glsl_placement, members.count);
    *whole = placement_of_no_members(packing);
    for (size_t i = 0; i < members.count; i++) {
        const struct declarator *member = &members.items[i];
        const struct layout *layout = &member->qualifiers.layout;
        uint32_t offset = layout->offset / sizeof(uint32_t);
        parts[i] = placement_of(&c->phase, member->type, packing, layout->given & LAYOUT_ROW_MAJOR);
        REPORT_UNLESS(layout->offset % (parts[i].alignment * sizeof(uint32_t)) == 0, member->location,
                      "the offset is %u, expected a multiple of %zu", layout->offset,
                      parts[i].alignment * sizeof(uint32_t));
        REPORT_UNLESS(!(layout->given & LAYOUT_OFFSET) || offset >= whole->size, member->location,
                      "the offset is %u, expected at least %zu for the members before it", layout->offset,
                      whole->size * sizeof(uint32_t));
        uint32_t alignment = MAX(layout->align / sizeof(uint32_t), 1);
        placement_add_member(whole, &parts[i], align_up(MAX(offset, whole->size), alignment));
    }
    /* Applications size their buffers by whole vectors. */
    whole->alignment = 4;
    placement_end_members(whole, parts);
    block->placement = whole;
}

void check_buffer_block(struct compiler *c, const struct declarator *block, const struct declarator *instance,
                        declarator_list members, struct variable *variable)
{
    enum layout_id layout =
        layout_override(c->block_layouts[is_storage(block)], block->qualifiers.layout.given);
    check_binding(c, instance);
    variable->layout.given = layout & (LAYOUT_PACKINGS | LAYOUT_BINDING);
    variable->layout.binding = block->qualifiers.layout.binding;
    place_members(c, variable, members);
    variable->read_only = !is_storage(block);
    c->has_storage_blocks |= is_storage(block);

    bool is_open = false;
    for (size_t i = 0; i + 1 < members.count; i++)
        is_open |= type_is_unsized(members.items[i].type);
    if (is_open)
        LIST_ADD(
            &c->phase, c->open_blocks,
            (struct open_block){variable, members.items, PHASE_ARRAY(&c->phase, uint32_t, members.count)});
}

uint32_t *open_member_extent(const struct compiler *c, const struct node *array)
{
    for (size_t i = 0; i < c->open_blocks.count && array->kind == NODE_FIELD; i++) {
        const struct open_block *block = &c->open_blocks.items[i];
        const struct glsl_type *type = array->children[0]->type;
        if (type != type_without_arrays(block->variable->type) || !type_is_unsized(array->type))
            continue;
        size_t member = type_field_at(type, array->offset) - type->fields;
        return member + 1 < type->length ? &block->extents[member] : NULL;
    }
    return NULL;
}

/* Nodes keep the unsized types. In memory only the placement matters to them. */
void check_open_blocks(struct compiler *c)
{
    for (size_t i = 0; i < c->open_blocks.count; i++) {
        const struct open_block *block = &c->open_blocks.items[i];
        const struct glsl_type *type = type_without_arrays(block->variable->type);
        struct glsl_field *fields = (struct glsl_field *)type->fields;
        for (uint32_t j = 0; j + 1 < type->length; j++) {
            if (type_is_unsized(fields[j].type))
                block->members[j].type = fields[j].type =
                    type_array(&c->phase, fields[j].type->element, MAX(block->extents[j], 1));
        }
        place_members(c, block->variable, (declarator_list){.items = block->members, .count = type->length});
    }
}
