/*
 * The grid is cut into runs of groups, which threads take in rising order, so that a group that waits for an
 * earlier one is never kept waiting for ever. A group stays on one thread, with its shared memory in that
 * thread's scratch.
 */
#include "core/queue/dispatch.h"

#include <stdlib.h>

enum {
    RUNS_FOR_EACH_THREAD = 16,
    GROUPS_IN_CALL = 32,
    /* A load takes its quick way only where a whole vector follows the first lane's word. */
    SHARED_PADDING_WORDS = IR_LANES + 4,
};

struct dispatch {
    struct work work;
    struct work_job job;
    struct studio *studio;
    const struct compute_info *info;
    struct bound_kernel kernel;
    struct counter *runs; /* of invocations, or NULL */
    uint32_t counts[3];
    const uint8_t *arguments; /* which replace the counts, or NULL */
    /* A step is what a kernel takes as one group: a work group, or several small ones along x. */
    uint64_t steps_in_row, step_count, steps_in_run;
    _Alignas(CACHE_LINE) char uniforms[];
};

/* What a thread hands to the kernel. */
struct group_feed {
    struct ir_call call;
    struct ir_group groups[GROUPS_IN_CALL];
    struct group_record records[GROUPS_IN_CALL];
    struct ir_block blocks[MAX_GROUP_INVOCATIONS / IR_LANES];
    size_t block_count;
    struct ir_block row_end; /* for a step that has fewer work groups than the others */
};

static struct ir_block block_of(uint32_t first, uint32_t end)
{
    return (struct ir_block){.position = first, .masks = {BIT(MIN(end - first, IR_LANES)) - 1}};
}

static void make_blocks(struct group_feed *feed, const struct dispatch *dispatch)
{
    uint32_t invocations = group_invocations(&dispatch->info->shape),
             groups = dispatch->info->groups_in_block;
    feed->block_count = divide_up(invocations, IR_LANES);
    for (uint32_t i = 0; i < feed->block_count; i++)
        feed->blocks[i] = block_of(i * IR_LANES, groups * invocations);
    feed->row_end = block_of(0, dispatch->counts[0] % groups * invocations);
}

static void add_step(struct group_feed *feed, const struct dispatch *dispatch, uint32_t id[3])
{
    size_t index = feed->call.group_count++;
    struct group_record *record = &feed->records[index];
    memcpy(record->id, id, sizeof(record->id));
    memcpy(record->counts, dispatch->counts, sizeof(record->counts));
    id[0] += dispatch->info->groups_in_block;
    feed->groups[index] = (struct ir_group){
        record, id[0] > dispatch->counts[0] ? &feed->row_end : feed->blocks, feed->block_count};
    for (unsigned axis = 0; axis < 2 && id[axis] >= dispatch->counts[axis]; axis++) {
        id[axis] = 0;
        id[axis + 1]++;
    }
}

/* Shared memory starts as zeros, so that no result depends on which groups the thread has run before. */
static void run_steps(struct group_feed *feed, struct dispatch *dispatch, uint64_t first, uint64_t end)
{
    struct ir_call *call = &feed->call;
    uint64_t row = first / dispatch->steps_in_row;
    uint32_t id[3] = {first % dispatch->steps_in_row * dispatch->info->groups_in_block,
                      row % dispatch->counts[1], row / dispatch->counts[1]};
    size_t steps_in_call = call->shared.word_count ? 1 : GROUPS_IN_CALL;
    while (first < end) {
        for (call->group_count = 0; call->group_count < steps_in_call && first < end; first++)
            add_step(feed, dispatch, id);
        if (call->shared.word_count)
            memset((void *)call->shared.words, 0, call->shared.word_count * sizeof(uint32_t));
        call->ran_away = false;
        bound_kernel_run(&dispatch->kernel, call);
    }
}

static void run_groups(struct job *job, unsigned index, UNUSED unsigned thread)
{
    struct dispatch *dispatch = CONTAINER_OF(job, struct dispatch, job.job);
    struct group_feed feed;
    make_blocks(&feed, dispatch);
    size_t shared_words = dispatch->info->shape.shared_words;
    shared_words += shared_words ? SHARED_PADDING_WORDS : 0;
    size_t scratch_size = ir_kernel_scratch(dispatch->kernel.kernel, feed.block_count);
    struct workspace *workspace = workspace_borrow(scratch_size + shared_words * sizeof(uint32_t));
    if (!workspace) {
        dispatch->studio->failed = true;
        return;
    }
    feed.call = (struct ir_call){.scratch = workspace->scratch,
                                 .groups = feed.groups,
                                 .shared = {(char *)workspace->scratch + scratch_size, shared_words}};
    uint64_t first = index * dispatch->steps_in_run;
    run_steps(&feed, dispatch, first, MIN(first + dispatch->steps_in_run, dispatch->step_count));
    workspace_return(workspace);
}

/* Arguments beyond the limits have no defined result, and here dispatch nothing. */
static void start_dispatch(struct work *work)
{
    struct dispatch *dispatch = CONTAINER_OF(work, struct dispatch, work);
    uint32_t *counts = dispatch->counts;
    if (dispatch->arguments)
        memcpy(counts, dispatch->arguments, sizeof(dispatch->counts));
    for (unsigned axis = 0; axis < 3; axis++)
        if (!counts[axis] || counts[axis] > MAX_GROUP_COUNT)
            return;
    if (dispatch->runs)
        dispatch->runs->value +=
            (uint64_t)counts[0] * counts[1] * counts[2] * group_invocations(&dispatch->info->shape);
    dispatch->steps_in_row = divide_up(counts[0], dispatch->info->groups_in_block);
    dispatch->step_count = dispatch->steps_in_row * counts[1] * counts[2];
    dispatch->steps_in_run = divide_up(dispatch->step_count, (size_t)pool_threads() * RUNS_FOR_EACH_THREAD);
    dispatch->job.job =
        (struct job){.run = run_groups, .count = divide_up(dispatch->step_count, dispatch->steps_in_run)};
    work_add_job(work, &dispatch->job, dispatch->step_count == 1);
}

static void retire_dispatch(struct work *work)
{
    work_destroy(work);
    free(CONTAINER_OF(work, struct dispatch, work));
}

static const struct work_class dispatch_class = {start_dispatch, retire_dispatch};

static bool claim_bytes(struct work *work, struct resource *resource, enum access access, size_t offset,
                        size_t size)
{
    resource_note_bytes(resource, offset, size);
    return work_claim(work, resource, access);
}

static bool claim_resources(struct work *work, const struct pipeline *pipeline,
                            const struct dispatch_call *call)
{
    const struct resource_list *textures = &pipeline->textures[STAGE_COMPUTE];
    const struct storage_range_list *buffers = &pipeline->buffers[STAGE_COMPUTE];
    bool claimed = !call->arguments || claim_bytes(work, &call->arguments->resource, ACCESS_READ,
                                                   call->offset, sizeof(call->counts));
    if (claimed && pipeline->compute_runs)
        claimed = work_claim(work, &pipeline->compute_runs->resource, ACCESS_WRITE);
    for (unsigned i = 0; claimed && i < textures->count; i++)
        claimed = claim_bytes(work, textures->items[i], ACCESS_READ, 0, SIZE_MAX);
    for (unsigned i = 0; claimed && i < buffers->count; i++) {
        const struct storage_range *range = &buffers->items[i];
        claimed = claim_bytes(work, &range->storage->resource, range->access, range->offset, range->size);
    }
    return claimed;
}

bool dispatch_submit(struct studio *studio, const struct pipeline *pipeline, struct cached_kernel *cached,
                     const struct dispatch_call *call)
{
    queue_make_room(&studio->queue);
    size_t size = align_up(sizeof(struct dispatch) + cached->kernel->uniform_size, CACHE_LINE);
    struct dispatch *dispatch = aligned_alloc(CACHE_LINE, size);
    if (!dispatch)
        return false;
    *dispatch = (struct dispatch){
        .studio = studio,
        .info = &cached->compute,
        .runs = pipeline->compute_runs,
        .kernel = {cached->kernel, dispatch->uniforms, settings_get()->loop_limit, &studio->ran_away},
        .arguments = call->arguments ? call->arguments->data + call->offset : NULL,
    };
    memcpy(dispatch->counts, call->counts, sizeof(call->counts));
    ir_kernel_pack(cached->kernel, pipeline->banks, dispatch->uniforms);

    struct work *work = &dispatch->work;
    work_init(work, &dispatch_class, &studio->queue);
    work->memory = size;
    if (work_claim(work, &cached->resource, ACCESS_READ) && claim_resources(work, pipeline, call)) {
        queue_submit(work);
        return true;
    }
    work_drop_claims(work);
    retire_dispatch(work);
    return false;
}
