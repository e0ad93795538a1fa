/*
 * The calls are gathered until some other command is compiled. Then every primitive that lies whole within
 * the run, and inherits no attribute for only some of its vertices, goes into a bundle. What remains is kept
 * as calls, which mean the same wherever the list is run.
 */
#include "api/commands/draw/recording.h"

#include <stdlib.h>

#include "api/commands/draw/bundle.h"
#include "api/commands/draw/immediate.h"
#include "api/state/hooks.h"
#include "base/array.h"

/* A run ends at the next glEnd after this many calls, which bounds the memory that compiling needs. */
enum { LONGEST_RUN = 1 << 18 };

/* Lower kinds are attributes. A rectangle is like a glBegin that is followed by four vertices and a glEnd. */
enum { CALL_BEGIN = ATTRIBUTE_COUNT, CALL_RECTANGLE, CALL_END };

struct recorded_call {
    uint16_t kind;
    uint16_t mode;
    vec4 value;
};

struct loose_calls {
    size_t count;
    struct recorded_call calls[];
};

static void replay_calls(struct context *ctx, const void *data)
{
    const struct loose_calls *loose = data;
    for (size_t i = 0; i < loose->count; i++) {
        const struct recorded_call *call = &loose->calls[i];
        if (call->kind == CALL_END)
            api_End(ctx);
        else if (call->kind >= CALL_BEGIN)
            api_Begin(ctx, call->mode);
        else
            immediate_set(ctx, call->kind, call->value);
    }
}

static const struct list_entry_type calls_entry = {"glCallList", 0, replay_calls, NULL};

/* How far the compiling of a run has come, and the current values that its calls have set by then. */
struct run_progress {
    const struct recorded_call *next, *end;
    uint64_t known;
    vec4 values[ATTRIBUTE_COUNT];
};

static bool sets_value(const struct recorded_call *call)
{
    return call->kind != ATTRIBUTE_POSITION && call->kind < CALL_BEGIN;
}

static void follow(struct run_progress *run, const struct recorded_call *call)
{
    if (sets_value(call)) {
        run->known |= attribute_bit(call->kind);
        run->values[call->kind] = call->value;
    }
}

/* The calls from run->next up to `end`, as one bundle. */
struct bundle_plan {
    const struct recorded_call *end;
    const struct recorded_call *first_begin;
    uint64_t assigned; /* by any call */
    uint64_t varying;  /* assigned after the first vertex */
    size_t vertex_count, primitive_count;
};

static bool same_bundle(const struct recorded_call *first, const struct recorded_call *begin)
{
    return first->kind == begin->kind && topology_class(first->mode) == topology_class(begin->mode);
}

/* Takes in whole primitives for as long as they fit. With none, `end` is just past the call that does not. */
static struct bundle_plan plan_bundle(const struct run_progress *run)
{
    struct bundle_plan accepted = {0}, plan = {0};
    bool inside = false;
    const struct recorded_call *call = run->next;
    for (; call < run->end; call++) {
        if (sets_value(call)) {
            uint64_t bit = attribute_bit(call->kind);
            if (plan.vertex_count && !((run->known | plan.assigned) & bit))
                break;
            plan.assigned |= bit;
            plan.varying |= plan.vertex_count ? bit : 0;
        } else if (call->kind == ATTRIBUTE_POSITION && inside) {
            plan.vertex_count++;
        } else if (call->kind == CALL_END && inside) {
            inside = false;
            plan.primitive_count++;
            plan.end = call + 1;
            accepted = plan;
        } else if (call->kind != CALL_END && call->kind >= CALL_BEGIN && !inside &&
                   (!plan.first_begin || same_bundle(plan.first_begin, call))) {
            inside = true;
            plan.first_begin = plan.first_begin ? plan.first_begin : call;
        } else {
            break;
        }
    }
    if (!accepted.end)
        accepted.end = call < run->end ? call + 1 : call;
    return accepted;
}

/* The first range stays apart, as only it is lost in a list that is called inside glBegin. */
static size_t add_range(struct draw_range *ranges, size_t count, struct draw_range range)
{
    if (count)
        return 1 + ranges_append(ranges + 1, count - 1, range);
    ranges[0] = range;
    return 1;
}

static void assemble(struct run_progress *run, const struct bundle_plan *plan,
                     struct bundle_contents *contents, struct draw_range *ranges)
{
    vec4 *out = (vec4 *)contents->vertices->data;
    struct draw_range open = {0};
    for (const struct recorded_call *call = run->next; call < plan->end; call++) {
        follow(run, call);
        if (call->kind == ATTRIBUTE_POSITION) {
            contents->format.homogeneous |= call->value[3] != 1;
            *out++ = call->value;
            FOR_EACH_BIT(slot, plan->varying)
                *out++ = run->values[slot];
            open.count++;
        } else if (call->kind == CALL_END) {
            contents->range_count = add_range(ranges, contents->range_count, open);
        } else if (call->kind >= CALL_BEGIN) {
            open = (struct draw_range){.topology = call->mode, .first = open.first + open.count};
        }
    }
}

static void record_bundle(struct context *ctx, struct run_progress *run, const struct bundle_plan *plan)
{
    uint64_t attributes = plan->varying | attribute_bit(ATTRIBUTE_POSITION);
    struct draw_range *ranges = malloc(plan->primitive_count * sizeof(*ranges));
    GUARD(, ranges, list_out_of_memory(ctx));
    struct bundle_contents contents = {
        .format = {.attributes = attributes},
        .vertices = bundle_storage(ctx, attributes, plan->vertex_count),
        .vertex_count = plan->vertex_count,
        .ranges = ranges,
        .assigned = plan->assigned,
        .values = run->values,
        .from_begin = plan->first_begin->kind == CALL_BEGIN,
    };
    if (contents.vertices) {
        assemble(run, plan, &contents, ranges);
        bundle_record(ctx, &contents);
    }
    free(ranges);
}

static void record_calls(struct context *ctx, const struct recorded_call *first,
                         const struct recorded_call *end)
{
    size_t count = end - first;
    struct loose_calls *loose =
        count ? list_append(ctx, &calls_entry, sizeof(*loose) + count * sizeof(*first)) : NULL;
    if (loose) {
        loose->count = count;
        memcpy(loose->calls, first, count * sizeof(*first));
    }
}

void vertex_flush_list(struct context *ctx)
{
    struct recording *recording = &ctx->vertex.recording;
    struct run_progress run = {.next = recording->calls, .end = recording->calls + recording->count};
    ctx->gates &= ~GATE_LIST_VERTICES;

    const struct recorded_call *loose = run.next;
    while (run.next < run.end) {
        struct bundle_plan plan = plan_bundle(&run);
        if (plan.vertex_count) {
            record_calls(ctx, loose, run.next);
            record_bundle(ctx, &run, &plan);
            loose = plan.end;
        } else {
            for (const struct recorded_call *call = run.next; call < plan.end; call++)
                follow(&run, call);
        }
        run.next = plan.end;
    }
    record_calls(ctx, loose, run.end);
    recording->count = 0;
    recording->inside_begin = false;
}

static bool reserve_calls(struct context *ctx, size_t count)
{
    struct recording *recording = &ctx->vertex.recording;
    GUARD(false, ARRAY_RESERVE(recording->calls, recording->capacity, recording->count + count),
          list_out_of_memory(ctx));
    ctx->gates |= GATE_LIST_VERTICES;
    return true;
}

static void add_call(struct context *ctx, struct recorded_call call)
{
    if (reserve_calls(ctx, 1))
        ctx->vertex.recording.calls[ctx->vertex.recording.count++] = call;
}

void recording_set(struct context *ctx, unsigned slot, vec4 value)
{
    add_call(ctx, (struct recorded_call){.kind = slot, .value = value});
}

void save_Vertex(struct context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    recording_set(ctx, ATTRIBUTE_POSITION, (vec4){x, y, z, w});
}

void save_Attribute(struct context *ctx, GLuint slot, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    recording_set(ctx, slot, (vec4){x, y, z, w});
}

void save_Generic(struct context *ctx, GLuint index, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    if (index < MAX_GENERIC_ATTRIBUTES)
        recording_set(ctx, generic_attribute(index), (vec4){x, y, z, w});
    else
        record_Generic(ctx, index, x, y, z, w);
}

void save_LongGeneric(struct context *ctx, GLuint index, GLdouble x, GLdouble y, GLdouble z, GLdouble w)
{
    if (index >= MAX_GENERIC_ATTRIBUTES) {
        record_LongGeneric(ctx, index, x, y, z, w);
        return;
    }
    recording_set(ctx, ATTRIBUTE_OVERFLOW + index, vec4_of_doubles(z, w));
    recording_set(ctx, generic_attribute(index), vec4_of_doubles(x, y));
}

void save_Begin(struct context *ctx, GLenum mode)
{
    if (!is_draw_mode(ctx, mode)) {
        record_Begin(ctx, mode);
        return;
    }
    add_call(ctx, (struct recorded_call){.kind = CALL_BEGIN, .mode = mode});
    ctx->vertex.recording.inside_begin = true;
}

void save_End(struct context *ctx)
{
    add_call(ctx, (struct recorded_call){.kind = CALL_END});
    ctx->vertex.recording.inside_begin = false;
    if (ctx->vertex.recording.count >= LONGEST_RUN)
        vertex_flush_list(ctx);
}

void save_Rectf(struct context *ctx, GLfloat x1, GLfloat y1, GLfloat x2, GLfloat y2)
{
    if (ctx->vertex.recording.inside_begin) {
        record_Rectf(ctx, x1, y1, x2, y2);
        return;
    }
    if (!reserve_calls(ctx, 6))
        return;
    add_call(ctx, (struct recorded_call){.kind = CALL_RECTANGLE, .mode = GL_QUADS});
    save_Vertex(ctx, x1, y1, 0, 1);
    save_Vertex(ctx, x2, y1, 0, 1);
    save_Vertex(ctx, x2, y2, 0, 1);
    save_Vertex(ctx, x1, y2, 0, 1);
    save_End(ctx);
}
