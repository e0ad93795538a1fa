#include "trace.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "driver.h"
#include "files.h"
#include "screenshot.h"

enum { MAX_CHOSEN_FRAMES = 1000 };

void trace_require_tools(void)
{
    static const char *const tools[] = {"apitrace", "glretrace", "eglretrace"};
    for (size_t i = 0; i < ARRAY_SIZE(tools); i++) {
        if (!process_find_program(tools[i]))
            fail("%s was not found, and compare needs it to record and replay. "
                 "Install it: apt install apitrace",
                 tools[i]);
    }
}

/* The kinds of call that can end a frame, the best first. A program without the one may have the next. */
static const char *const frame_endings[] = {
    " glXSwapBuffers( eglSwapBuffers( eglSwapBuffersWithDamageKHR( eglSwapBuffersWithDamageEXT(",
    " glReadPixels(",
    " glFinish(",
    " glFlush(",
};

static const char listed_calls[] =
    "--grep=^((glX|egl)(SwapBuffers.*|Make.*Current)|gl(ReadPixels|Finish|Flush))$";

/* Lines look like "1370 glXSwapBuffers(dpy = 0x5559, drawable = 4194306)". */
static void find_frames(struct trace *trace, FILE *listing, const char *endings,
                        const struct frame_set *frames)
{
    char *line = NULL;
    size_t capacity = 0;
    rewind(listing);
    while (getline(&line, &capacity, listing) > 0) {
        char *name, *arguments = strchr(line, '(');
        unsigned long call = strtoul(line, &name, 10);
        if (name == line || !arguments || strstr(arguments, "// incomplete"))
            continue;
        arguments[1] = '\0';
        trace->uses_glx |= strncmp(name, " glX", 4) == 0;
        trace->uses_egl |= strncmp(name, " egl", 4) == 0;
        if (!strstr(endings, name) || !frame_set_has(frames, ++trace->frame_count))
            continue;
        if (trace->chosen_count == MAX_CHOSEN_FRAMES)
            fail("one report holds at most %d frames. Choose fewer with --frames.", MAX_CHOSEN_FRAMES);
        trace->chosen[trace->chosen_count++] = (struct trace_frame){trace->frame_count, call};
    }
    free(line);
}

/* False if apitrace cannot read the file. */
static bool scan(struct trace *trace, const char *path, const struct frame_set *frames)
{
    const char *arguments[] = {"apitrace", "dump", "--color=never", listed_calls, "--", path, NULL};
    struct process dump = {
        .arguments = arguments, .log = scratch_path("dump.log"), .output = scratch_path("calls")};
    process_start(&dump);
    FILE *listing = process_wait(&dump) == 0 ? fopen(dump.output, "re") : NULL;

    free(trace->chosen);
    *trace = (struct trace){.path = path, .chosen = allocate(MAX_CHOSEN_FRAMES, sizeof(*trace->chosen))};
    if (!listing)
        return false;
    for (size_t i = 0; i < ARRAY_SIZE(frame_endings) && trace->frame_count == 0; i++)
        find_frames(trace, listing, frame_endings[i], frames);
    fclose(listing);
    return true;
}

static bool has_frames(const struct trace *trace)
{
    return trace->frame_count > 0 && (trace->uses_glx || trace->uses_egl);
}

struct trace trace_open(const char *path, const struct frame_set *frames)
{
    if (access(path, R_OK) != 0)
        fail("cannot read the trace %s: %s. Check the path; to compare a program, put -- before it.", path,
             strerror(errno));
    struct trace trace = {0};
    if (!scan(&trace, path, frames)) {
        show_log(scratch_path("dump.log"));
        fail("%s is broken, or is no apitrace file. Record it again with 'apitrace trace'; "
             "to compare a program, put -- before it.",
             path);
    }
    if (!has_frames(&trace))
        fail("the trace %s has no complete frame of GLX or EGL: it is cut short, "
             "or its program drew nothing. Record it again with 'apitrace trace'.",
             path);
    return trace;
}

/* On Tessera, so that the program keeps to what both drivers have. */
static int record(struct screenshots *screenshots, const char *api, const char *const *program,
                  const char *path)
{
    const char *const tracer[] = {"apitrace", "trace", "--api", api, "--output", path, "--"};
    size_t count = 0;
    while (program[count])
        count++;
    const char **arguments = allocate(ARRAY_SIZE(tracer) + count + 1, sizeof(*arguments));
    memcpy(arguments, tracer, sizeof(tracer));
    memcpy(arguments + ARRAY_SIZE(tracer), program, count * sizeof(*program));

    unlink(path);
    screenshots->process.arguments = arguments;
    int status = screenshots_take(screenshots);
    screenshots->process.arguments = NULL;
    free(arguments);
    return status;
}

struct trace trace_record(const char *const *program, const char *path, const struct frame_set *frames,
                          double timeout)
{
    /* apitrace has to be told the window system, and only a run shows which it is. */
    static const char *const apis[] = {"gl", "egl"};

    struct trace trace = {0};
    const char *outcome = NULL, *log = scratch_path("record.log");
    for (size_t i = 0; i < ARRAY_SIZE(apis); i++) {
        struct screenshots screenshots = {
            .process = {.prepare = driver_use_tessera, .log = log, .timeout = timeout},
            .process.activity = text(i == 0 ? "recording %s" : "recording %s again, for EGL", program[0]),
            .frames = frames,
            /* The call that the program is stopped in stays incomplete. */
            .stop_after = frames->last + 1,
        };
        int status = record(&screenshots, apis[i], program, path);
        outcome = screenshots.process.timed_out ? text("was stopped after %g seconds (--timeout)", timeout)
                                                : process_describe(status);

        bool called_gl = access(path, F_OK) == 0;
        if (called_gl && scan(&trace, path, frames) && has_frames(&trace))
            return trace;
        if (trace.uses_glx || (!called_gl && screenshots.seen == 0))
            break;
    }
    show_log(log);
    fail("%s drew nothing: it %s without finishing a frame. Check with 'tessera run' "
         "that it draws through GLX or EGL, and needs no more than 'tessera info' lists.",
         program[0], outcome);
}
