#include "base/machine.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/util.h"

static bool read_text(const char *folder, const char *name, char *text, size_t size)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof(path), "%s/%s", folder, name) >= (int)sizeof(path))
        return false;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, text, size - 1);
    close(file);
    text[MAX(length, 0)] = '\0';
    return length > 0;
}

/* Version 2 has "QUOTA PERIOD" or "max PERIOD" in one file; version 1 has two files, and -1 for no limit. */
static unsigned folder_quota(const char *folder)
{
    char text[64], *rest;
    if (!read_text(folder, "cpu.max", text, sizeof(text)) &&
        !read_text(folder, "cpu.cfs_quota_us", text, sizeof(text)))
        return 0;
    long quota = strtol(text, &rest, 10), period = strtol(rest, NULL, 10);
    if (quota > 0 && period <= 0 && read_text(folder, "cpu.cfs_period_us", text, sizeof(text)))
        period = strtol(text, NULL, 10);
    return quota > 0 && period > 0 ? MIN(divide_up(quota, period), UINT_MAX) : 0;
}

static unsigned tighter(unsigned limit, unsigned other)
{
    return limit && other ? MIN(limit, other) : limit | other;
}

unsigned machine_cgroup_quota(const char *mount, const char *group)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof(folder), "%s%s", mount, group);
    unsigned limit = 0;
    for (;;) {
        limit = tighter(limit, folder_quota(folder));
        char *slash = strrchr(folder, '/');
        if (!slash || (size_t)(slash - folder) < strlen(mount))
            return limit;
        *slash = '\0';
    }
}

/* Lines of /proc/self/cgroup read "ID:CONTROLLERS:PATH", with no controllers in version 2. */
static unsigned own_quota(void)
{
    char text[4096], *lines = text;
    if (!read_text("/proc/self", "cgroup", text, sizeof(text)))
        return machine_cgroup_quota("/sys/fs/cgroup", "");

    unsigned limit = 0;
    for (char *group; (group = strsep(&lines, "\n"));) {
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (!group)
            continue;
        if (!*controllers)
            limit = tighter(limit, machine_cgroup_quota("/sys/fs/cgroup", group));
        for (char *controller; (controller = strsep(&controllers, ","));) {
            if (strcmp(controller, "cpu") == 0)
                limit = tighter(limit, machine_cgroup_quota("/sys/fs/cgroup/cpu", group));
        }
    }
    return limit;
}

unsigned machine_cpu_count(void)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                      : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? tighter(count, own_quota()) : 1;
}
