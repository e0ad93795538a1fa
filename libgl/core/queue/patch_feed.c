#include "core/queue/patch_feed.h"

#include "base/array.h"
#include "base/assert.h"

/* A fill stops at the first of these. */
enum { MAX_SLICES = 64, ENOUGH_WORDS = 256 << 10 };

struct control_job {
    struct job job;
    struct scene *scene;
    struct geometry *callers; /* the calling thread's geometry stage */
    atomic_bool failed;
    struct control_plan plan;
    struct slice slices[MAX_SLICES];
};

static void run_slice(struct job *job, unsigned index, unsigned thread)
{
    struct control_job *control = CONTAINER_OF(job, struct control_job, job);
    struct workspace *workspace = thread ? workspace_borrow(control->scene->scratch_size) : NULL;
    if (thread && !workspace) {
        control->failed = true;
        return;
    }
    control_run(workspace ? &workspace->geometry : control->callers, &control->plan, &control->slices[index]);
    workspace_return(workspace);
}

/* Gives the number of words that their records may need. */
static size_t list_slices(struct control_job *control, struct patch_cursor *cursor)
{
    const struct control_plan *plan = &control->plan;
    size_t words = 0;
    while (control->job.count < MAX_SLICES && words < ENOUGH_WORDS) {
        const struct slice slice = control_take_slice(plan, cursor);
        if (!slice.count)
            break;
        control->slices[control->job.count++] = slice;
        words += (size_t)slice.count * plan->result.end;
    }
    return words;
}

bool patch_feed_fill(struct patch_feed *feed, struct scene *scene, const struct draw *draw,
                     const struct draw_call *call)
{
    ASSERT(patch_feed_is_empty(feed));
    struct studio *studio = scene->studio;
    struct control_job control;
    control.job = (struct job){.run = run_slice};
    control.scene = scene;
    control.callers = scene_lend_geometry(scene);
    atomic_init(&control.failed, false);
    control_plan_init(&control.plan, draw, call);
    size_t words = list_slices(&control, &feed->cursor), record_words = control.plan.result.end;
    if (!words)
        return true;
    if (!control.callers || !ARRAY_RESERVE(studio->patch_records, studio->patch_capacity, words))
        return false;

    struct slice *const end = control.slices + control.job.count;
    uint32_t *next = studio->patch_records;
    for (struct slice *slice = control.slices; slice < end; next += slice++->count * record_words)
        slice->records = next;
    pool_run(&control.job);

    feed->next = next = studio->patch_records;
    for (const struct slice *slice = control.slices; slice < end; next += slice++->kept * record_words) {
        if (call->tally)
            call->tally->statistics[STATISTIC_VERTEX_RUNS] += slice->shaded_vertices;
        if (slice->records != next)
            memmove(next, slice->records, slice->kept * record_words * sizeof(*next));
    }
    feed->end = next;
    return !control.failed;
}

struct patch_span patch_feed_take(struct patch_feed *feed, const struct draw *draw, uint32_t room)
{
    const uint32_t record_words = tessellation_record(draw->tessellation).end;
    struct patch_span span = {.records = feed->next, .first = feed->taken};
    while (span.count < room && !patch_feed_is_empty(feed)) {
        uint32_t left = patch_header_at(feed->next).primitives - feed->taken,
                 count = MIN(left, room - span.count);
        span.count += count;
        span.word_count += record_words;
        feed->taken = count < left ? feed->taken + count : 0;
        feed->next += count < left ? 0 : record_words;
    }
    return span;
}
