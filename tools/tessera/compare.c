/* tessera compare */
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>

#include "commands.h"
#include "driver.h"
#include "files.h"
#include "process.h"
#include "report.h"
#include "xvfb.h"

/* As in cmp(1) and diff(1). */
enum { STATUS_SAME = 0, STATUS_DIFFERENT = 1, STATUS_TROUBLE = 2 };

struct request {
    const char *const *subject;
    bool is_program;
    struct frame_set frames;
    bool frames_given;
    const char *folder;
    struct limits limits;
    double timeout;
};

/* False if the user only wants help. */
static bool parse_options(struct request *request, int argc, char **argv)
{
    enum { TOLERANCE = 256, DEPTH_TOLERANCE, TIMEOUT };
    static const struct option options[] = {
        {"frames", required_argument, NULL, 'f'},
        {"output", required_argument, NULL, 'o'},
        {"threshold", required_argument, NULL, 't'},
        {"tolerance", required_argument, NULL, TOLERANCE},
        {"depth-tolerance", required_argument, NULL, DEPTH_TOLERANCE},
        {"timeout", required_argument, NULL, TIMEOUT},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    for (int code; (code = getopt_long(argc, argv, ":f:o:t:h", options, NULL)) != -1;) {
        request->frames_given |= code == 'f';
        if (code == 'f')
            frame_set_parse(&request->frames, optarg);
        else if (code == 'o')
            request->folder = *optarg ? optarg : ".";
        else if (code == 't')
            request->limits.threshold = parse_number("--threshold", optarg, 100);
        else if (code == TOLERANCE)
            request->limits.tolerance[PLANE_COLOR] = parse_number("--tolerance", optarg, 255);
        else if (code == DEPTH_TOLERANCE)
            request->limits.tolerance[PLANE_DEPTH] = parse_number("--depth-tolerance", optarg, 1);
        else if (code == TIMEOUT)
            request->timeout = parse_number("--timeout", optarg, 1e6);
        else if (code == 'h')
            return false;
        else
            fail_option(code, argv);
    }
    return true;
}

/* Options may follow a trace's name, but all that comes after "--" is the program's. */
static bool parse_request(struct request *request, int argc, char **argv)
{
    *request = (struct request){.folder = "tessera-report", .limits = {{2, 1e-4}, 1}, .timeout = 120};
    frame_set_parse(&request->frames, "1,10,30");
    int own_count = 1;
    while (own_count < argc && strcmp(argv[own_count], "--") != 0)
        own_count++;
    if (!parse_options(request, own_count, argv))
        return false;

    request->is_program = own_count < argc;
    if (request->is_program ? optind < own_count || own_count + 1 == argc : optind + 1 != argc)
        fail_usage("compare needs one trace, or -- and a program");
    request->subject = (const char *const *)argv + (request->is_program ? own_count + 1 : optind);
    return true;
}

static void print_result(const struct frame_result *result)
{
    static const char *const names[PLANE_COUNT] = {"colour", "depth"};
    for (enum plane plane = 0; plane < PLANE_COUNT; plane++) {
        const struct difference *difference = &result->planes[plane];
        printf("frame %u %s: ", result->frame.number, names[plane]);
        if (!difference->measured)
            puts("no buffer");
        else if (difference->differing == 0)
            puts("identical");
        else
            printf("%zu pixels differ, %zu beyond the tolerance (%.3f%%); largest difference %.3g; PSNR %.1f "
                   "dB%s\n",
                   difference->differing, difference->beyond_tolerance,
                   frame_percent(result, difference->beyond_tolerance), difference->largest, difference->psnr,
                   difference->passed ? "" : "; FAIL");
    }
}

static struct frame_result compare_frame(const struct replay replays[SIDE_COUNT],
                                         const struct trace_frame *frame, const struct limits *limits,
                                         FILE *sections)
{
    struct snapshot snapshots[SIDE_COUNT] = {replay_read(&replays[0], frame),
                                             replay_read(&replays[1], frame)};
    const struct picture *ours = &snapshots[SIDE_TESSERA].color, *theirs = &snapshots[SIDE_MESA].color;
    if (ours->width != theirs->width || ours->height != theirs->height)
        fail("frame %u is %ux%u on Tessera and %ux%u on Mesa. A window manager may have resized it: unset "
             "DISPLAY.",
             frame->number, ours->width, ours->height, theirs->width, theirs->height);

    struct frame_result result = {*frame, ours->width, ours->height, {[PLANE_DEPTH].passed = true}};
    struct picture maps[PLANE_COUNT] = {0};
    for (enum plane plane = 0; plane < PLANE_COUNT; plane++) {
        if (plane == PLANE_DEPTH && !(snapshots[0].depth && snapshots[1].depth))
            continue;
        maps[plane] = picture_make(result.width, result.height);
        result.planes[plane] = difference_measure(snapshots, plane, limits, &maps[plane]);
    }
    report_write_section(sections, &result, snapshots, maps);

    for (size_t side = 0; side < SIDE_COUNT; side++) {
        free(snapshots[side].color.pixels);
        free(snapshots[side].depth);
    }
    free(maps[PLANE_COLOR].pixels);
    free(maps[PLANE_DEPTH].pixels);
    return result;
}

static bool compare_trace(const struct request *request, const struct trace *trace)
{
    struct report report = {
        .subject = request->subject,
        .limits = request->limits,
        .frames = allocate(trace->chosen_count, sizeof(*report.frames)),
        .frame_count = trace->chosen_count,
        .passed = true,
    };
    struct replay replays[SIDE_COUNT];
    for (enum side side = 0; side < SIDE_COUNT; side++) {
        replays[side] = replay_run(trace, side, request->timeout);
        report.renderers[side] = replays[side].renderer;
        replay_pass_on_size(&replays[side]);
    }

    const char *sections_path = scratch_path("sections");
    FILE *sections = create_file(sections_path);
    for (size_t i = 0; i < report.frame_count; i++) {
        report.frames[i] = compare_frame(replays, &trace->chosen[i], &report.limits, sections);
        report.passed &= frame_passed(&report.frames[i]);
        print_result(&report.frames[i]);
    }
    finish_file(sections, sections_path);

    report_write_html(&report, sections_path, text("%s/report.html", request->folder));
    report_write_json(&report, text("%s/report.json", request->folder));
    printf("%s the threshold of %g%%: see %s/report.html\n", report.passed ? "Within" : "Beyond",
           report.limits.threshold, request->folder);
    for (enum side side = 0; side < SIDE_COUNT; side++)
        fclose(replays[side].snapshots);
    free(report.frames);
    return report.passed;
}

int command_compare(int argc, char **argv)
{
    set_failure_status(STATUS_TROUBLE);
    struct request request;
    if (!parse_request(&request, argc, argv))
        return print_help();
    if (request.is_program && process_check_program(request.subject[0]) != 0)
        return STATUS_TROUBLE;
    driver_find();
    trace_require_tools();

    struct trace trace = {0};
    if (!request.is_program)
        trace = trace_open(request.subject[0], &request.frames);
    make_output_folder(request.folder);
    xvfb_start_if_needed();
    if (request.is_program) {
        /* The program may change its folder before the tracer opens the file. */
        char folder[PATH_MAX];
        const char *path = text("%s/calls.trace", realpath(request.folder, folder) ? folder : request.folder);
        trace = trace_record(request.subject, path, &request.frames, request.timeout);
    }
    if (request.frames_given && trace.frame_count < request.frames.last)
        fail("%s ends after frame %u, before frame %u. Choose earlier ones with --frames.",
             request.subject[0], trace.frame_count, request.frames.last);

    bool passed = compare_trace(&request, &trace);
    free(trace.chosen);
    return passed ? STATUS_SAME : STATUS_DIFFERENT;
}
