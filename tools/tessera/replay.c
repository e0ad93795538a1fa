#include "replay.h"

#include <stdlib.h>

#include "driver.h"
#include "files.h"
#include "process.h"
#include "replay_window.h"

static void use_only_tessera(void)
{
    driver_use_tessera();
    setenv("LIBGL_DRIVERS_PATH", "/nonexistent", true);
}

static const struct {
    const char *name;
    void (*prepare)(void);
} sides[SIDE_COUNT] = {{"Tessera", use_only_tessera}, {"Mesa", driver_replay_on_mesa}};

static _Noreturn void fail_replay(enum side side, const struct process *process, const char *outcome)
{
    show_log(process->log);
    if (process->timed_out)
        fail("the replay on %s took over %g seconds. Raise --timeout, or choose earlier frames.",
             sides[side].name, process->timeout);
    if (side == SIDE_TESSERA)
        fail("the replay on Tessera %s. Check that DISPLAY can be opened, and that the trace is whole "
             "and keeps to what 'tessera info' lists; recording it again with "
             "'tessera compare -- PROGRAM' sees to that.",
             outcome);
    fail("Mesa is missing or cannot draw: its replay %s. %s", outcome,
         getenv("LIBGL_DRIVERS_PATH") ? "Unset LIBGL_DRIVERS_PATH, which says where it looks for its drivers."
                                      : "It needs an X server with GLX (unset DISPLAY to get one), and: "
                                        "apt install libgl1-mesa-dri libglx-mesa0 libegl-mesa0");
}

/* Gives what the replayer wrote to stdout. */
static FILE *run_replayer(struct process *process, enum side side, const char *output_name)
{
    process->prepare = sides[side].prepare;
    process->log = scratch_path("replay.log");
    process->output = scratch_path(text("%s-%s", sides[side].name, output_name));
    process_start(process);
    int status = process_wait(process);
    FILE *output = status == 0 ? fopen(process->output, "rbe") : NULL;
    if (!output)
        fail_replay(side, process, process_describe(status));
    return output;
}

/* A dump of the state, made as soon as there is a context, shows which driver the replayer really gets. */
static const char *find_renderer(const char *replayer, const struct trace *trace, enum side side,
                                 double timeout)
{
    const char *arguments[] = {replayer, "--headless", "--benchmark", "--dump-state=0",
                               "--",     trace->path,  NULL};
    struct process process = {.arguments = arguments, .timeout = timeout};
    FILE *state = run_replayer(&process, side, "state");
    char line[512], renderer[256] = "";
    while (!renderer[0] && fgets(line, sizeof(line), state))
        sscanf(line, " \"GL_RENDERER\": \"%255[^\"]", renderer);
    fclose(state);

    if (!renderer[0])
        fail_replay(side, &process, "made no context");
    if ((strncmp(renderer, "Tessera", strlen("Tessera")) == 0) != (side == SIDE_TESSERA))
        fail("the replay that is meant for %s got the renderer '%s'. Take other drivers out of LD_PRELOAD, "
             "LD_LIBRARY_PATH and /etc/ld.so.preload.",
             sides[side].name, renderer);
    return text("%s", renderer);
}

struct replay replay_run(const struct trace *trace, enum side side, double timeout)
{
    const char *replayer = trace->uses_egl ? "eglretrace" : "glretrace";
    struct replay replay = {sides[side].name, find_renderer(replayer, trace, side, timeout), NULL};

    const char *calls = text("%lu", trace->chosen[0].call);
    for (size_t i = 1; i < trace->chosen_count; i++)
        calls = text("%s,%lu", calls, trace->chosen[i].call);
    const char *arguments[] = {replayer,     "--headless", "--benchmark", "--mrt",     "--snapshot-prefix=-",
                               "--snapshot", calls,        "--",          trace->path, NULL};
    struct process process = {
        .arguments = arguments,
        .timeout = timeout,
        .activity = text("replaying on %s", replay.renderer),
    };
    replay.snapshots = run_replayer(&process, side, "snapshots");
    return replay;
}

/* apitrace writes a PNM image for each buffer, with the call's number as its comment. */
struct image_header {
    char kind; /* '5' for stencil, 'f' for depth, '6' for colour, and 'F' or 'X' for colour in floats */
    unsigned long call;
    unsigned width, height;
};

static bool read_header(FILE *file, struct image_header *header)
{
    char lines[4][64], *end;
    for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
        if (!fgets(lines[i], sizeof(lines[i]), file))
            return false;
    }
    header->kind = lines[0][1];
    header->call = strtoul(lines[1] + 1, NULL, 10);
    header->width = strtoul(lines[2], &end, 10);
    header->height = strtoul(end, NULL, 10);
    return lines[0][0] == 'P' && header->kind && strchr("56fFX", header->kind) &&
           MIN(header->width, header->height) > 0 && MAX(header->width, header->height) <= MAX_PICTURE_SIZE;
}

static size_t pixel_size(char kind)
{
    return kind == '5' ? 1 : kind == '6' ? 3 : (kind == 'f' ? 1 : kind == 'F' ? 3 : 4) * sizeof(float);
}

static struct picture to_picture(const struct image_header *header, const void *data)
{
    struct picture picture = picture_make(header->width, header->height);
    size_t count = (size_t)header->width * header->height * 3, channels = header->kind == 'X' ? 4 : 3;
    if (header->kind == '6')
        memcpy(picture.pixels, data, count);
    for (size_t i = 0; i < count && header->kind != '6'; i++) {
        float value = ((const float *)data)[i / 3 * channels + i % 3];
        picture.pixels[i] = (uint8_t)(CLAMP(value, 0, 1) * 255 + 0.5f);
    }
    return picture;
}

void replay_pass_on_size(const struct replay *replay)
{
    struct image_header header;
    if (read_header(replay->snapshots, &header))
        setenv(REPLAY_SIZE_VARIABLE, text("%u %u", header.width, header.height), true);
    rewind(replay->snapshots);
}

struct snapshot replay_read(const struct replay *replay, const struct trace_frame *frame)
{
    struct snapshot snapshot = {0};
    struct image_header header, depth_header = {0};
    long start = ftell(replay->snapshots);
    for (; read_header(replay->snapshots, &header) && header.call == frame->call;
         start = ftell(replay->snapshots)) {
        size_t count = (size_t)header.width * header.height;
        void *data = allocate(count, pixel_size(header.kind));
        bool whole = fread(data, pixel_size(header.kind), count, replay->snapshots) == count;
        if (whole && header.kind == 'f' && !snapshot.depth) {
            snapshot.depth = data;
            depth_header = header;
            continue;
        }
        if (whole && strchr("6FX", header.kind) && !snapshot.color.pixels)
            snapshot.color = to_picture(&header, data);
        free(data);
    }
    fseek(replay->snapshots, start, SEEK_SET);

    if (!snapshot.color.pixels)
        fail("the replay on %s gave no picture for frame %u. The trace may be broken: record it again.",
             replay->name, frame->number);
    if (depth_header.width != snapshot.color.width || depth_header.height != snapshot.color.height) {
        free(snapshot.depth);
        snapshot.depth = NULL;
    }
    return snapshot;
}
