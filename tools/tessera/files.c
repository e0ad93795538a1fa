#include "files.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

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
