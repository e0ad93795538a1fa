#include <stdlib.h>

#include "commands.h"
#include "support.h"

static const char help[] =
    "Usage: tessera run [OPTION]... [--] PROGRAM [ARGUMENT]...\n"
    "  or:  tessera env [--format=FORMAT]\n"
    "  or:  tessera compare [OPTION]... -- PROGRAM [ARGUMENT]...\n"
    "  or:  tessera compare [OPTION]... TRACE\n"
    "  or:  tessera info\n"
    "\n"
    "run: run a program on Tessera, the software OpenGL driver.\n"
    "  -f, --frames=LIST        save these frames as PNG, such as 1,10,20-25\n"
    "  -o, --output=FOLDER      where to save them (default: the current folder)\n"
    "  -s, --stop               end the program after the last of them\n"
    "  Exits as the program does, or with 125 if tessera fails, 126 if the program\n"
    "  cannot be run, and 127 if it is not found.\n"
    "\n"
    "env: print the variables that put all later programs on Tessera.\n"
    "  -f, --format=FORMAT      sh (default), for eval; docker, for a Dockerfile;\n"
    "                           or github, for the file $GITHUB_ENV\n"
    "\n"
    "compare: draw the same calls on Tessera and on Mesa, and report the differences.\n"
    "  -f, --frames=LIST        the frames to compare (default: 1,10,30, if drawn)\n"
    "  -o, --output=FOLDER      for report.html and report.json (default: tessera-report)\n"
    "  -t, --threshold=PERCENT  how many of a frame's pixels may be beyond the\n"
    "                           tolerance (default: 1)\n"
    "      --tolerance=LEVELS   for a colour channel, out of 255 (default: 2)\n"
    "      --depth-tolerance=D  for depth, out of 1 (default: 0.0001)\n"
    "      --timeout=SECONDS    for recording, and for each replay (default: 120)\n"
    "  Exits with 0 within the threshold, 1 beyond it, and 2 if there was trouble.\n"
    "\n"
    "info: describe the driver and draw a test frame. Exits with 1 if that fails.\n"
    "\n"
    "  -h, --help               show this text\n"
    "      --version            show the version\n";

int print_help(void)
{
    fputs(help, stdout);
    return EXIT_SUCCESS;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2)
        fail_usage("a command is needed: run, compare or info");
    const char *name = argv[1];
    if (strcmp(name, "env") == 0)
        return command_env(argc - 1, argv + 1);
    if (strcmp(name, "run") == 0)
        return command_run(argc - 1, argv + 1);
    if (strcmp(name, "compare") == 0)
        return command_compare(argc - 1, argv + 1);
    if (strcmp(name, "info") == 0)
        return command_info(argc - 1, argv + 1);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        return print_help();
    if (strcmp(name, "--version") != 0)
        fail_usage("unknown %s '%s'", name[0] == '-' ? "option" : "command", name);
    puts("tessera " TESSERA_VERSION);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0)
        fail("cannot write to the standard output");
    return status;
}
