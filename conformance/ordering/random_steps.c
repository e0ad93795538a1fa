/*
 * Usage: random_steps [SEEDS]
 * Draws, uploads, copies, maps and reads at random, in two contexts that share their objects. All that is
 * read must be the same whether glFinish follows each step or not.
 */
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

#include "base/hash.h"
#include "ordering/workers.h"
#include "support/harness.h"
#include "support/random.h"

enum { STEPS = 400, SIZE = 96, TEXTURES = 4, BUFFERS = 6, QUERIES = 4, MOST_BYTES = 1 << 20, PATCH = 24 };

static const int buffer_sizes[BUFFERS] = {4096, 4096, 20000, 65536, 300000, MOST_BYTES};

enum pace {
    PACE_FINISHING,
    PACE_FREE,
    PACE_HELD,    /* nothing is done before something waits for it */
    PACE_THREADS, /* each context has a thread, and they take turns */
    PACE_COUNT,
};

struct side {
    struct trial *trial;
    struct test_context *context;
    GLuint framebuffers[TEXTURES], queries[QUERIES];
    unsigned used_queries;
    sem_t turn;
};

struct trial {
    enum pace pace;
    uint64_t seed;
    GLuint programs[2], textures[TEXTURES], buffers[BUFFERS];
    struct side sides[2], *side;
    GLsync handover;
    unsigned step;
    uint64_t seen[STEPS + 1]; /* a hash of what each step has read */
    bool failed;
};

static uint8_t noise[2 * MOST_BYTES];
static unsigned seed_count = 6;

static int below(struct trial *t, int limit)
{
    return (int)random_below(&t->seed, limit);
}

static const uint8_t *some_noise(struct trial *t)
{
    return noise + 4L * below(t, MOST_BYTES / 4);
}

static void see(struct trial *t, const void *data, size_t size)
{
    t->seen[t->step] = t->seen[t->step] * 31 + hash_bytes(data, size);
}

struct byte_range {
    int buffer, offset, size;
};

/* Binds a buffer other than `unwanted`. A size of 0 asks for any. Most ranges lie at the start, and collide.
 */
static struct byte_range bind_range(struct trial *t, GLenum target, int size, int unwanted)
{
    int buffer;
    do
        buffer = below(t, BUFFERS);
    while (buffer == unwanted || buffer_sizes[buffer] < size);
    int whole = buffer_sizes[buffer];
    if (!size)
        size = below(t, 8) ? 1 + below(t, 1024) : below(t, 2) ? whole : 1 + below(t, whole);
    int last = below(t, 4) ? MIN(whole - size, 1024) : whole - size;
    glBindBuffer(target, t->buffers[buffer]);
    return (struct byte_range){buffer, below(t, last / 256 + 1) * 256, size};
}

static const void *as_pointer(struct byte_range range)
{
    return (const void *)(uintptr_t)range.offset; /* NOLINT(performance-no-int-to-ptr) */
}

static int bind_target(struct trial *t, GLenum target)
{
    int texture = below(t, 3) ? 0 : below(t, TEXTURES);
    glBindFramebuffer(target, t->side->framebuffers[texture]);
    glFramebufferTexture2D(target, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, t->textures[texture], 0);
    return texture;
}

static int bind_texture(struct trial *t, int unit, int unwanted)
{
    int texture = (unwanted + 1 + below(t, TEXTURES - 1)) % TEXTURES;
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, t->textures[texture]);
    return texture;
}

static int vertex_count(struct trial *t)
{
    return 3 * (1 + below(t, below(t, 6) ? 10 : 1300));
}

/* Readies a draw of so many vertices that reads nothing from the buffer `written`. */
static void bind_inputs(struct trial *t, int vertices, int written)
{
    int target = bind_target(t, GL_FRAMEBUFFER);
    glUseProgram(t->programs[below(t, 2)]);
    for (int stage = 0; stage < 2; stage++) {
        struct byte_range block = bind_range(t, GL_UNIFORM_BUFFER, 64, written);
        glBindBufferRange(GL_UNIFORM_BUFFER, stage, t->buffers[block.buffer], block.offset, block.size);
        bind_texture(t, stage, target);
    }
    const void *vertex_data = as_pointer(bind_range(t, GL_ARRAY_BUFFER, 4 * vertices, written));
    int stride = 0;
    if (!below(t, 6)) {
        /* With the long stride, a large draw is too much to copy, and reads the client's memory in place. */
        glBindBuffer(GL_ARRAY_BUFFER, 0);
        vertex_data = some_noise(t);
        stride = 128;
    }
    glVertexAttribIPointer(0, 4, GL_UNSIGNED_BYTE, stride, vertex_data);
}

static void draw(struct trial *t)
{
    int vertices = vertex_count(t), query = below(t, 3 * QUERIES);
    bind_inputs(t, MAX(vertices, 256), -1);
    if (query < QUERIES)
        glBeginQuery(GL_ANY_SAMPLES_PASSED, t->side->queries[query]);
    if (below(t, 3)) {
        glDrawArrays(GL_TRIANGLES, 0, vertices);
    } else {
        (below(t, 2) ? glEnable : glDisable)(GL_PRIMITIVE_RESTART_FIXED_INDEX);
        vertices = MIN(vertices, 90);
        glDrawElements(GL_TRIANGLES, vertices, GL_UNSIGNED_BYTE,
                       as_pointer(bind_range(t, GL_ELEMENT_ARRAY_BUFFER, vertices, -1)));
    }
    if (query < QUERIES) {
        glEndQuery(GL_ANY_SAMPLES_PASSED);
        t->side->used_queries |= BIT(query);
    }
}

static void stream_out(struct trial *t)
{
    int vertices = vertex_count(t), draws = 1 + below(t, 2), instances = 1 + below(t, 2);
    struct byte_range range =
        bind_range(t, GL_TRANSFORM_FEEDBACK_BUFFER, 4 * vertices * draws * instances, -1);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, t->buffers[range.buffer], range.offset, range.size);
    bind_inputs(t, vertices, range.buffer);
    if (below(t, 2))
        glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_TRIANGLES);
    while (draws--)
        glDrawArraysInstanced(GL_TRIANGLES, 0, vertices, instances);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
}

static void clear(struct trial *t)
{
    bind_target(t, GL_FRAMEBUFFER);
    int x = below(t, SIZE), y = below(t, SIZE);
    glScissor(x, y, PATCH, PATCH);
    glEnable(GL_SCISSOR_TEST);
    glClearColor((float)x / SIZE, (float)y / SIZE, 0.5f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

static void write_buffer(struct trial *t)
{
    struct byte_range range = bind_range(t, GL_COPY_WRITE_BUFFER, 0, -1);
    if (!below(t, 8)) {
        bool orphans = below(t, 2);
        range = (struct byte_range){range.buffer, 0, buffer_sizes[range.buffer]};
        glBufferData(GL_COPY_WRITE_BUFFER, range.size, orphans ? NULL : some_noise(t), GL_DYNAMIC_DRAW);
        if (!orphans)
            return;
    }
    glBufferSubData(GL_COPY_WRITE_BUFFER, range.offset, range.size, some_noise(t));
}

static void wait_on_client(struct trial *t)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    GLenum result = glClientWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
    t->failed |= result != GL_ALREADY_SIGNALED && result != GL_CONDITION_SATISFIED;
    glDeleteSync(fence);
}

static void map_buffer(struct trial *t)
{
    static const GLbitfield accesses[] = {
        GL_MAP_READ_BIT,
        GL_MAP_READ_BIT | GL_MAP_WRITE_BIT,
        GL_MAP_WRITE_BIT,
        GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT,
        GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT,
        GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
        GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT,
    };
    GLbitfield access = accesses[below(t, ARRAY_SIZE(accesses))];
    struct byte_range range = bind_range(t, GL_COPY_WRITE_BUFFER, 0, -1);
    if (access & GL_MAP_INVALIDATE_BUFFER_BIT)
        range = (struct byte_range){range.buffer, 0, buffer_sizes[range.buffer]};
    if (access & GL_MAP_UNSYNCHRONIZED_BIT)
        wait_on_client(t);

    uint8_t *bytes = glMapBufferRange(GL_COPY_WRITE_BUFFER, range.offset, range.size, access);
    bool invalidates = access & (GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT);
    int written = invalidates ? range.size : below(t, range.size);
    if (access & GL_MAP_READ_BIT)
        see(t, bytes, range.size);
    if (access & GL_MAP_WRITE_BIT)
        memcpy(bytes, some_noise(t), written);
    if (access & GL_MAP_FLUSH_EXPLICIT_BIT)
        glFlushMappedBufferRange(GL_COPY_WRITE_BUFFER, 0, written);
    glUnmapBuffer(GL_COPY_WRITE_BUFFER);
}

static void copy_buffer(struct trial *t)
{
    struct byte_range from = bind_range(t, GL_COPY_READ_BUFFER, 0, -1);
    struct byte_range to = bind_range(t, GL_COPY_WRITE_BUFFER, from.size, -1);
    if (from.buffer != to.buffer || abs(from.offset - to.offset) >= from.size)
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, from.offset, to.offset, from.size);
}

static void upload(struct trial *t)
{
    int x = below(t, SIZE - PATCH), y = below(t, SIZE - PATCH);
    bind_texture(t, 0, below(t, TEXTURES));
    const void *pixels = below(t, 2)
                             ? some_noise(t)
                             : as_pointer(bind_range(t, GL_PIXEL_UNPACK_BUFFER, 4 * PATCH * PATCH, -1));
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, PATCH, PATCH, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void read_image(struct trial *t)
{
    uint32_t pixels[PATCH * PATCH] = {0};
    int x = below(t, SIZE - PATCH), y = below(t, SIZE - PATCH);
    bind_target(t, GL_READ_FRAMEBUFFER);
    void *to =
        below(t, 3) ? (void *)as_pointer(bind_range(t, GL_PIXEL_PACK_BUFFER, sizeof(pixels), -1)) : pixels;
    glReadPixels(x, y, PATCH, PATCH, GL_RGBA, GL_UNSIGNED_BYTE, to);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    see(t, pixels, sizeof(pixels));
}

static void copy_image(struct trial *t)
{
    int x = below(t, SIZE - PATCH), y = below(t, SIZE - PATCH);
    int to = bind_texture(t, 0, bind_target(t, GL_READ_FRAMEBUFFER));
    if (below(t, 2)) {
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, y, x, x, y, PATCH, PATCH);
        return;
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, t->side->framebuffers[to]);
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, t->textures[to], 0);
    int size = below(t, 2) ? PATCH : 2 * PATCH;
    glBlitFramebuffer(x, y, x + PATCH, y + PATCH, y, x, y + size, x + size, GL_COLOR_BUFFER_BIT, GL_LINEAR);
}

static void read_query(struct trial *t)
{
    int query = below(t, QUERIES);
    GLuint result = 0;
    if (!(t->side->used_queries & BIT(query)))
        return;
    glGetQueryObjectuiv(t->side->queries[query], GL_QUERY_RESULT_AVAILABLE, &result);
    glGetQueryObjectuiv(t->side->queries[query], GL_QUERY_RESULT, &result);
    see(t, &result, sizeof(result));
}

static void flush(UNUSED struct trial *t)
{
    glFlush();
}

static void hand_over(struct trial *t)
{
    t->handover = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    t->side = &t->sides[t->side == t->sides];
}

static const struct {
    void (*take)(struct trial *t);
    int weight;
} steps[] = {
    {draw, 14},  {stream_out, 5}, {clear, 1},      {write_buffer, 7}, {map_buffer, 4}, {copy_buffer, 4},
    {upload, 1}, {read_image, 1}, {copy_image, 1}, {read_query, 1},   {flush, 2},      {hand_over, 2},
};

static void take_step(struct trial *t)
{
    int total = 0;
    for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
        total += steps[i].weight;
    size_t chosen = 0;
    for (int left = below(t, total); left >= steps[chosen].weight;)
        left -= steps[chosen++].weight;

    steps[chosen].take(t);
    if (t->pace == PACE_FINISHING)
        glFinish();
    t->failed |= glGetError() != GL_NO_ERROR;
    t->step++;
}

/* Steps in the current context until it hands over. */
static void take_turn(struct trial *t)
{
    glWaitSync(t->handover, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(t->handover);
    const struct side *side = t->side;
    while (t->side == side && t->step < STEPS)
        take_step(t);
    if (t->side == side)
        hand_over(t);
}

static void *take_turns(void *data)
{
    struct side *side = data;
    struct trial *t = side->trial;
    const struct test_context *context = side->context;
    eglMakeCurrent(context->display, context->surface, context->surface, context->context);
    for (bool more = true; more;) {
        sem_wait(&side->turn);
        take_turn(t);
        more = t->step < STEPS;
        sem_post(&t->side->turn);
    }
    eglReleaseThread();
    return NULL;
}

static void take_all_steps(struct trial *t)
{
    hand_over(t);
    if (t->pace != PACE_THREADS) {
        while (t->step < STEPS) {
            test_context_bind(t->side->context);
            take_turn(t);
        }
        return;
    }
    pthread_t threads[2];
    eglReleaseThread();
    for (int i = 0; i < 2; i++)
        sem_init(&t->sides[i].turn, 0, t->side == &t->sides[i]);
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, take_turns, &t->sides[i]), 0);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
}

/* Only the second reads a texture in its vertex stage, which holds its geometry back more often. */
static GLuint make_program(bool samples_vertices)
{
#define VERTEX_TEXT(extra)                                                                            \
    "#version 300 es\n"                                                                               \
    "layout(std140) uniform First { uvec4 first[4]; }; uniform highp sampler2D early;"                \
    "in uvec4 position; flat out uint mixed;"                                                         \
    "void main() { uvec4 p = position + first[position.w & 3u] + uint(gl_InstanceID)" extra ";"       \
    "  mixed = p.x + 977u * p.y + 65599u * p.z + 16777619u * p.w;"                                    \
    "  vec2 centre = vec2(ivec2(gl_VertexID / 3) * ivec2(37, 91) + ivec2(first[0].xy & 255u) & 255);" \
    "  gl_Position = vec4((centre + vec2(p.xy & 31u)) / 140.0 - 1.0, 0, 1); }"
    GLuint program = build_program(
        samples_vertices ? VERTEX_TEXT(" + uvec4(255.0 * texelFetch(early, ivec2(position.xy % 96u), 0))")
                         : VERTEX_TEXT(""),
        "#version 300 es\nprecision highp float; precision highp int;"
        "layout(std140) uniform Second { uvec4 second[4]; }; uniform highp sampler2D late;"
        "flat in uint mixed; out vec4 color;"
        "void main() { vec4 own = vec4((second[mixed & 3u] + (uvec4(mixed) >> uvec4(0, 8, 16, 24))) & 255u);"
        "  color = fract(own / 256.0 + texelFetch(late, ivec2(gl_FragCoord.yx), 0)); }");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"mixed"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Second"), 1);
    glUniform1i(glGetUniformLocation(program, "late"), 1);
    return program;
}

static void open_contexts(struct trial *t)
{
    for (struct side *side = t->sides; side < t->sides + 2; side++) {
        side->trial = t;
        side->context = test_context_open((struct test_options){.gles3 = true, .share = t->sides[0].context});
        glGenFramebuffers(TEXTURES, side->framebuffers);
        glGenQueries(QUERIES, side->queries);
        glViewport(0, 0, SIZE, SIZE);
        glEnable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        glEnableVertexAttribArray(0);
    }
    t->programs[0] = make_program(false);
    t->programs[1] = make_program(true);
    glGenTextures(TEXTURES, t->textures);
    glGenBuffers(BUFFERS, t->buffers);
}

static void fill_objects(struct trial *t)
{
    for (int i = 0; i < TEXTURES; i++) {
        glBindTexture(GL_TEXTURE_2D, t->textures[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_noise(t));
    }
    for (int i = 0; i < BUFFERS; i++) {
        glBindBuffer(GL_COPY_WRITE_BUFFER, t->buffers[i]);
        glBufferData(GL_COPY_WRITE_BUFFER, buffer_sizes[i], some_noise(t), GL_DYNAMIC_DRAW);
    }
}

static void see_objects(struct trial *t)
{
    static uint32_t pixels[SIZE * SIZE];
    for (int i = 0; i < TEXTURES; i++) {
        glBindFramebuffer(GL_FRAMEBUFFER, t->side->framebuffers[i]);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, t->textures[i], 0);
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        see(t, pixels, sizeof(pixels));
    }
    for (int i = 0; i < BUFFERS; i++) {
        glBindBuffer(GL_COPY_READ_BUFFER, t->buffers[i]);
        see(t, glMapBufferRange(GL_COPY_READ_BUFFER, 0, buffer_sizes[i], GL_MAP_READ_BIT), buffer_sizes[i]);
        glUnmapBuffer(GL_COPY_READ_BUFFER);
    }
}

static void run_trial(struct trial *t, uint64_t seed, enum pace pace)
{
    t->pace = pace;
    t->seed = seed;
    t->step = t->sides[0].used_queries = t->sides[1].used_queries = 0;
    t->side = t->sides;
    memset(t->seen, 0, sizeof(t->seen));
    test_context_bind(t->side->context);
    fill_objects(t);

    if (pace == PACE_HELD)
        hold_workers();
    take_all_steps(t);
    test_context_bind(t->side->context);
    take_turn(t);
    t->side = &t->sides[t->side == t->sides];
    see_objects(t);
    glDeleteSync(t->handover);
    glFinish();
    release_workers();
    assert_no_gl_error();
    assert_false(t->failed);
}

static void reads_do_not_depend_on_the_pace(UNUSED void **state)
{
    static struct trial trial;
    uint64_t expected[STEPS + 1], noise_seed = 0;
    for (size_t i = 0; i < sizeof(noise); i++)
        noise[i] = random_next(&noise_seed);
    open_contexts(&trial);

    for (unsigned seed = 0; seed < seed_count; seed++) {
        run_trial(&trial, seed, PACE_FINISHING);
        memcpy(expected, trial.seen, sizeof(expected));
        for (enum pace pace = PACE_FREE; pace < PACE_COUNT; pace++) {
            run_trial(&trial, seed, pace);
            for (unsigned step = 0; step <= STEPS; step++) {
                if (trial.seen[step] != expected[step])
                    fail_msg("seed %u at pace %d: step %u reads other bytes", seed, pace, step);
            }
        }
    }
    test_context_close(trial.sides[1].context);
    test_context_close(trial.sides[0].context);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        seed_count = strtoul(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_do_not_depend_on_the_pace)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
