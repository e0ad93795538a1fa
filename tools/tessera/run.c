/* tessera run */
#include <getopt.h>
#include <stdlib.h>

#include "commands.h"
#include "driver.h"
#include "files.h"
#include "screenshot.h"

enum { STATUS_TROUBLE = 125 };

static int run_and_save(const char *const *program, const struct frame_set *frames, const char *folder,
                        bool stop)
{
    make_output_folder(folder);
    struct screenshots screenshots = {
        .process.arguments = program,
        .frames = frames,
        .folder = folder,
        .stop_after = stop ? frames->last : 0,
    };
    int status = screenshots_take(&screenshots);
    if (screenshots.process.stopping)
        return EXIT_SUCCESS;

    if (screenshots.seen == 0)
        say("%s drew no frames, so none were saved. A frame ends with a buffer swap, "
            "or with glFlush on a single buffer. Check that it uses OpenGL%s.",
            program[0],
            getenv("DISPLAY") ? "" : ", and give it a display with xvfb-run if it needs a window");
    else if (screenshots.seen < frames->last)
        say("%s ended after frame %u, before frame %u. Choose earlier ones with --frames.", program[0],
            screenshots.seen, frames->last);
    if (status == 0 && screenshots.seen < frames->last)
        return STATUS_TROUBLE;
    process_exit_like(status);
}

int command_run(int argc, char **argv)
{
    static const struct option options[] = {
        {"frames", required_argument, NULL, 'f'},
        {"output", required_argument, NULL, 'o'},
        {"stop", no_argument, NULL, 's'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    set_failure_status(STATUS_TROUBLE);
    struct frame_set frames = {0};
    const char *folder = NULL;
    bool stop = false;
    for (int code; (code = getopt_long(argc, argv, "+:f:o:sh", options, NULL)) != -1;) {
        if (code == 'f')
            frame_set_parse(&frames, optarg);
        else if (code == 'o')
            folder = optarg;
        else if (code == 's')
            stop = true;
        else if (code == 'h')
            return print_help();
        else
            fail_option(code, argv);
    }
    if (optind == argc)
        fail_usage("run needs a program");
    if ((stop || folder) && !frames.last)
        fail_usage("%s needs --frames", stop ? "--stop" : "--output");

    const char *const *program = (const char *const *)argv + optind;
    int problem = process_check_program(program[0]);
    if (problem)
        return problem;
    driver_use_tessera();
    /* With nothing to save, the program takes this process's place, and with it its signals and status. */
    if (!frames.last)
        process_execute(program);
    return run_and_save(program, &frames, folder && *folder ? folder : ".", stop);
}
