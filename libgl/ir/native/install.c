/* Puts machine code where it can run. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/settings.h"
#include "ir/native/native.h"

/* The format is that of Linux's tools/perf/Documentation/jit-interface.txt. */
static void tell_perf(const void *code, size_t size, const char *name)
{
    char path[40];
    snprintf(path, sizeof(path), "/tmp/perf-%d.map", getpid());
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    file_print(file, "%zx %zx tessera %s\n", (size_t)code, size, name);
    close(file);
}

/* Each kernel has private pages of its own, so no other thread and no forked child sees them change. */
void *native_install(const struct machine_code *code, const char *name)
{
    char *pages =
        mmap(NULL, code->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    if (pages == MAP_FAILED)
        return NULL;
    memcpy(pages, code->bytes, code->size);
    __builtin___clear_cache(pages, pages + code->instruction_size);
    if (mprotect(pages, code->size, PROT_READ | PROT_EXEC) != 0) {
        LOG_ONCE("executable memory is refused; using the slower portable executor");
        munmap(pages, code->size);
        return NULL;
    }
    if (settings_get()->debug & DEBUG_PERF)
        tell_perf(pages, code->instruction_size, name);
    return pages;
}
