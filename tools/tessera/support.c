#include "support.h"

#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int failure_status = EXIT_FAILURE;

void set_failure_status(int status)
{
    failure_status = status;
}

#define SAY_ARGUMENTS(format)                \
    do {                                     \
        va_list arguments;                   \
        va_start(arguments, format);         \
        fflush(stdout);                      \
        fputs("tessera: ", stderr);          \
        vfprintf(stderr, format, arguments); \
        fputc('\n', stderr);                 \
        va_end(arguments);                   \
    } while (0)

void say(const char *format, ...)
{
    SAY_ARGUMENTS(format);
}

void fail(const char *format, ...)
{
    SAY_ARGUMENTS(format);
    exit(failure_status);
}

void fail_usage(const char *format, ...)
{
    SAY_ARGUMENTS(format);
    fputs("Try 'tessera --help'.\n", stderr);
    exit(STATUS_USAGE);
}

void fail_option(int code, char **argv)
{
    const char *option = optopt && code != ':' ? text("-%c", optopt) : argv[optind - 1];
    if (code == ':')
        fail_usage("%s needs a value", option);
    fail_usage("unknown option %s", option);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(MAX(count, 1), size);
    if (!memory)
        fail("out of memory");
    return memory;
}

const char *text(const char *format, ...)
{
    static struct kept_text {
        struct kept_text *next;
        char *characters;
    } * all;

    struct kept_text *kept = allocate(1, sizeof(*kept));
    kept->next = all;
    all = kept;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&kept->characters, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    return kept->characters;
}

void make_output_folder(const char *path)
{
    int error = 0;
    for (size_t length = 1; length <= strlen(path); length++) {
        if (path[length] == '/' || path[length] == '\0')
            error = mkdir(text("%.*s", (int)length, path), 0777) != 0 && errno != EEXIST ? errno : 0;
    }
    /* Permission bits do not tell: root passes them all, and is still stopped by /proc. */
    char *probe = (char *)text("%s/.tessera-XXXXXX", path);
    int fd = error ? -1 : mkstemp(probe);
    if (fd < 0)
        fail("cannot write to the folder %s: %s. Choose another with --output.", path,
             strerror(error ? error : errno));
    close(fd);
    unlink(probe);
}

static const char *scratch_folder;

static int remove_entry(const char *path, const struct stat *status UNUSED, int kind UNUSED,
                        struct FTW *walk UNUSED)
{
    return remove(path);
}

void remove_scratch(void)
{
    if (scratch_folder)
        nftw(scratch_folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    /* A socket's whole path has to fit in 108 bytes. */
    enum { LONGEST_PARENT = 70 };

    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        if (!parent || parent[0] != '/' || strlen(parent) > LONGEST_PARENT)
            parent = "/tmp";
        scratch_folder = mkdtemp((char *)text("%s/tessera-XXXXXX", parent));
        if (!scratch_folder)
            fail("cannot make a folder in %s: %s. Set TMPDIR to a writable one.", parent, strerror(errno));
        atexit(remove_scratch);
    }
    return text("%s/%s", scratch_folder, name);
}

FILE *create_file(const char *path)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        fail("cannot write %s: %s. Choose another folder with --output.", path, strerror(errno));
    return file;
}

void finish_file(FILE *file, const char *path)
{
    bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        fail("cannot write %s: %s. Make room, or choose another folder with --output.", path,
             strerror(errno));
}

void show_log(const char *path)
{
    enum { TAIL_SIZE = 1500 };

    FILE *log = fopen(path, "re");
    if (!log)
        return;
    char line[TAIL_SIZE];
    bool starts_mid_line = fseek(log, -TAIL_SIZE, SEEK_END) == 0;
    for (bool first = true; fgets(line, sizeof(line), log); first = false) {
        line[strcspn(line, "\n")] = '\0';
        if (!(first && starts_mid_line) && !strstr(line, "loaded into") && !strstr(line, "unloaded from"))
            fprintf(stderr, "  | %s\n", line);
    }
    fclose(log);
}

double parse_number(const char *option, const char *value, double limit)
{
    char *end;
    double number = strtod(value, &end);
    if (end == value || *end || !(number >= 0 && number <= limit))
        fail_usage("%s takes a number from 0 to %g, not '%s'", option, limit, value);
    return number;
}
