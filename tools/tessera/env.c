/* tessera env */
#include <getopt.h>
#include <stdlib.h>

#include "commands.h"
#include "driver.h"
#include "support.h"

/* What driver_use_tessera() sets, and what has the Python package activate itself. */
static const char *const variables[] = {"LD_PRELOAD", "LD_LIBRARY_PATH", "ASAN_OPTIONS", "TESSERA_PYTHON"};

static const struct syntax {
    const char *name;
    const char *keyword, *quote;
    const char *special;         /* the characters that need an escape */
    const char *escape, *resume; /* what stands before and after such a character */
    bool is_one_line;
    bool is_for_elsewhere; /* so that this process's own values have no place in it */
} syntaxes[] = {
    {"sh", "export ", "'", "'", "'\\", "'", false, false},
    {"docker", "ENV ", "\"", "\"\\$", "\\", "", true, true},
    {"github", "", "", "", "", "", true, false},
};

static const struct syntax *find_syntax(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(syntaxes); i++) {
        if (strcmp(syntaxes[i].name, name) == 0)
            return &syntaxes[i];
    }
    fail_usage("--format takes sh, docker or github, not '%s'", name);
}

static const char *assignment(const struct syntax *syntax, const char *variable, const char *value)
{
    if (syntax->is_one_line && strpbrk(value, "\r\n"))
        fail("%s would hold a line break, which the %s format cannot express", variable, syntax->name);
    const char *line = text("%s%s=%s", syntax->keyword, variable, syntax->quote);
    for (int plain; value[plain = (int)strcspn(value, syntax->special)]; value += plain + 1)
        line = text("%s%.*s%s%c%s", line, plain, value, syntax->escape, value[plain], syntax->resume);
    return text("%s%s%s\n", line, value, syntax->quote);
}

int command_env(int argc, char **argv)
{
    static const struct option options[] = {
        {"format", required_argument, NULL, 'f'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    const struct syntax *syntax = &syntaxes[0];
    for (int code; (code = getopt_long(argc, argv, "+:f:h", options, NULL)) != -1;) {
        if (code == 'f')
            syntax = find_syntax(optarg);
        else if (code == 'h')
            return print_help();
        else
            fail_option(code, argv);
    }
    if (optind < argc)
        fail_usage("env takes no argument '%s'; to run a program, use 'tessera run'", argv[optind]);

    for (size_t i = 0; syntax->is_for_elsewhere && i < ARRAY_SIZE(variables); i++)
        unsetenv(variables[i]);
    driver_use_tessera();
    setenv("TESSERA_PYTHON", "1", false);

    /* All or nothing is printed, since the output is appended to a file that must stay whole. */
    const char *lines = "";
    for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value)
            lines = text("%s%s", lines, assignment(syntax, variables[i], value));
    }
    fputs(lines, stdout);
    return EXIT_SUCCESS;
}
