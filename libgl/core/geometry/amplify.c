/*
 * The assembly serves twice. It first lists the vertices of some input primitives, which are shaded into the
 * scratch. The geometry kernel then takes those primitives a vector at a time, and what each lane has emitted
 * is copied, in order, into the assembly and its chunks. From there on it is drawn like any other.
 */
#include "core/geometry/amplify.h"

#include "base/assert.h"
#include "core/geometry/stream_out.h"

enum { INPUT_VERTICES = AMPLIFIED_PRIMITIVES * MAX_GEOMETRY_INPUT_VERTICES };

_Static_assert(INPUT_VERTICES + IR_LANES <= ASSEMBLY_VERTICES, "the inputs must fit an assembly");

/* Offsets in the scratch, which starts with what the kernels themselves need. */
struct scratch_layout {
    size_t inputs, rows, end;
};

static struct scratch_layout lay_out_scratch(const struct draw *draw)
{
    const struct amplifier *amplifier = draw->amplifier;
    struct geometry_shape shape = amplifier->info->shape;
    size_t chunks = (size_t)AMPLIFIED_PRIMITIVES / IR_LANES * geometry_input_vertices(shape.input);
    struct scratch_layout layout;
    const struct bound_kernel *before =
        draw->tessellation ? draw->tessellation->evaluation.kernel : draw->kernel;
    layout.inputs =
        align_up(MAX(before->kernel->scratch_size, amplifier->kernel->kernel->scratch_size), CACHE_LINE);
    layout.rows = layout.inputs + chunks * vertex_chunk_words(draw, amplifier->inputs) * sizeof(float);
    layout.end = layout.rows +
                 (size_t)geometry_output_row(shape, draw->program->layout.slot_count) * VERTEX_SLOT_BYTES;
    return layout;
}

size_t amplify_scratch_size(const struct draw *draw)
{
    return lay_out_scratch(draw).end;
}

struct amplification {
    struct geometry *geometry;
    const struct geometry_info *info;
    unsigned input_vertices; /* of each primitive */
    struct vertex_chunks inputs;
    uint32_t (*rows)[IR_LANES]; /* the geometry kernel's planes */

    /* Each input slot that the kernel reads, and where the kernel before it has put it. */
    struct input_link {
        uint16_t slot, source;
    } links[INPUT_SLOT_COUNT];
    unsigned link_count;

    uint16_t numbers[ASSEMBLY_VERTICES]; /* for each vertex of each input primitive, its place in `inputs` */
};

struct vertex_chunks amplify_inputs(const struct geometry *geometry)
{
    const struct draw *draw = geometry->draw;
    return (struct vertex_chunks){(void *)((char *)geometry->scratch + lay_out_scratch(draw).inputs),
                                  vertex_chunk_words(draw, draw->amplifier->inputs)};
}

static void begin_amplification(struct amplification *a, struct geometry *geometry)
{
    const struct amplifier *amplifier = geometry->draw->amplifier;
    a->geometry = geometry;
    a->info = amplifier->info;
    a->input_vertices = geometry_input_vertices(a->info->shape.input);
    a->inputs = amplify_inputs(geometry);
    a->rows = (void *)((char *)geometry->scratch + lay_out_scratch(geometry->draw).rows);
    a->link_count = 0;
    for (unsigned slot = 0; slot < INPUT_SLOT_COUNT; slot++) {
        if (a->info->inputs[slot])
            a->links[a->link_count++] =
                (struct input_link){slot, vertex_program_slot(amplifier->inputs, slot)};
    }
}

/* `first` counts the invocations of all primitives. Lanes beyond `lanes` repeat the last one. */
static void gather_inputs(struct amplification *a, unsigned first, unsigned lanes)
{
    const float *vertices[MAX_GEOMETRY_INPUT_VERTICES][IR_LANES];
    unsigned invocations = a->info->shape.invocations;
    unsigned primitive = first / invocations, invocation = first % invocations;
    for (unsigned lane = 0; lane < IR_LANES; lane++) {
        a->rows[ROW_INVOCATION][lane] = invocation;
        a->rows[ROW_PRIMITIVE_ID][lane] = a->geometry->assembly.ids[primitive];
        for (unsigned vertex = 0; vertex < a->input_vertices; vertex++) {
            unsigned number = a->numbers[primitive * a->input_vertices + vertex];
            vertices[vertex][lane] = chunk_vertex(a->inputs, number);
        }
        if (lane + 1 < lanes && ++invocation == invocations) {
            invocation = 0;
            primitive++;
        }
    }
    for (const struct input_link *link = a->links; link < a->links + a->link_count; link++) {
        size_t source = (size_t)link->source * IR_LANES;
        FOR_EACH_BIT(vertex, a->info->inputs[link->slot]) {
            uint32_t *row = a->rows[geometry_input_row(vertex, link->slot)];
            for (unsigned lane = 0; lane < IR_LANES; lane++)
                memcpy(&row[lane], &vertices[vertex][lane][source], sizeof(*row));
        }
    }
}

static void run_kernel(struct amplification *a, unsigned lanes)
{
    struct ir_group group = {.blocks = &(struct ir_block){.masks = {BIT(lanes) - 1}}, .block_count = 1};
    struct ir_call call = {
        .planes = a->rows, .scratch = a->geometry->scratch, .groups = &group, .group_count = 1};
    bound_kernel_run(a->geometry->draw->amplifier->kernel, &call);
}

static void finish_outputs(struct geometry *geometry)
{
    if (geometry->assembly.primitive_count)
        geometry_finish_assembly(geometry);
}

/* The words from one slot of an emitted vertex to the next. */
static size_t output_spacing(const struct amplification *a)
{
    return (size_t)geometry_rows_per_slot(a->info->shape) * IR_LANES;
}

static const float *output_vertex(const struct amplification *a, unsigned lane, unsigned number)
{
    return (const float *)&a->rows[ROW_OUTPUTS + number] + lane;
}

/* Takes `count` of a lane's vertices from `first` on. They make a primitive, and fit an empty assembly. */
static void take_vertices(struct amplification *a, unsigned lane, unsigned first, unsigned count)
{
    struct geometry *geometry = a->geometry;
    struct assembly *assembly = &geometry->assembly;
    const struct draw *draw = geometry->draw;
    unsigned corners = class_vertex_count(draw->class);
    /* A primitive brings at most three vertices, so those fit too. */
    if (assembly->primitive_count + count - (corners - 1) > ASSEMBLY_PRIMITIVES)
        finish_outputs(geometry);

    const struct vertex_chunks chunks = {geometry->chunks, geometry->chunk_words};
    size_t slot_count = draw->program->layout.slot_count, spacing = output_spacing(a);
    for (unsigned i = 0; i < count; i++) {
        const float *from = output_vertex(a, lane, first + i);
        float *to = chunk_vertex(chunks, assembly->vertex_count + i);
        for (size_t slot = SLOT_X; slot < slot_count; slot++)
            memcpy(&to[slot * IR_LANES], &from[slot * spacing], sizeof(*to));
    }
    assembly_add_strip(assembly, draw->class, count, draw->setup->state.first_vertex_provokes);
}

/* A strip that is too short makes nothing. A long one is cut where its triangles keep their winding. */
static void take_strip(struct amplification *a, unsigned lane, unsigned first, unsigned end)
{
    struct assembly *assembly = &a->geometry->assembly;
    unsigned overlap = class_vertex_count(a->geometry->draw->class) - 1;
    for (unsigned start = first; start + overlap < end; start += ASSEMBLY_PRIMITIVES) {
        take_vertices(a, lane, start, MIN(end - start, ASSEMBLY_PRIMITIVES + overlap));
        /* The stipple pattern runs on over the cut. */
        if (start > first && overlap == 1)
            assembly->flags[0] &= ~CORNERS_RESET_STIPPLE;
    }
}

static void take_outputs(struct amplification *a, unsigned lane)
{
    unsigned count = a->rows[ROW_EMITTED][lane], first = 0;
    unsigned marks = geometry_output_row(a->info->shape, SLOT_MARK);
    ASSERT(count <= a->info->shape.max_vertices);
    for (unsigned i = 0; i < count; i++) {
        uint32_t mark = a->rows[marks + i][lane];
        if (!mark)
            continue;
        take_strip(a, lane, first, i);
        first = i;
        if (mark & MARK_STREAM)
            spool_point(a->geometry, mark & MARK_STREAM, output_vertex(a, lane, first++), output_spacing(a));
    }
    take_strip(a, lane, first, count);
}

static void run_invocations(struct amplification *a)
{
    struct assembly *assembly = &a->geometry->assembly;
    unsigned count = assembly->primitive_count * a->info->shape.invocations;
    spool_count(a->geometry->spool, STATISTIC_GEOMETRY_RUNS, count);

    /* The IDs stay those of the inputs, as nothing numbers the outputs. */
    assembly->primitive_count = assembly->vertex_count = 0;
    for (unsigned first = 0; first < count; first += IR_LANES) {
        unsigned lanes = MIN(count - first, IR_LANES);
        gather_inputs(a, first, lanes);
        run_kernel(a, lanes);
        for (unsigned lane = 0; lane < lanes; lane++)
            take_outputs(a, lane);
    }
    finish_outputs(a->geometry);
}

void amplify_shaded_assembly(struct geometry *geometry)
{
    const struct assembly *assembly = &geometry->assembly;
    struct amplification a;
    begin_amplification(&a, geometry);
    for (unsigned i = 0; i < assembly->primitive_count; i++)
        memcpy(&a.numbers[i * a.input_vertices], assembly->corners[i].vertex,
               sizeof(assembly->corners[i].vertex));
    run_invocations(&a);
}

static void amplify_assembly(struct amplification *a, uint32_t instance)
{
    assembly_merge_indices(&a->geometry->assembly, a->numbers);
    geometry_shade(a->geometry, a->inputs, instance);
    run_invocations(a);
}

void amplify_pieces(struct geometry *geometry, const struct piece *pieces, size_t count, uint32_t instance)
{
    const struct draw *draw = geometry->draw;
    struct assembly *assembly = &geometry->assembly;
    struct amplification a;
    begin_amplification(&a, geometry);
    for (size_t i = 0; i < count; i++) {
        struct piece part = pieces[i];
        ASSERT(geometry_takes(a.info->shape, part.range.topology));
        for (uint32_t end = part.first + part.count; part.first < end; part.first += part.count) {
            part.count = MIN(end - part.first, AMPLIFIED_PRIMITIVES - assembly->primitive_count);
            assembly_add_inputs(assembly, &part, &draw->source, draw->setup->state.first_vertex_provokes,
                                a.input_vertices);
            assembly_number(assembly, &part);
            if (assembly->primitive_count == AMPLIFIED_PRIMITIVES)
                amplify_assembly(&a, instance);
        }
    }
    if (assembly->primitive_count)
        amplify_assembly(&a, instance);
}
