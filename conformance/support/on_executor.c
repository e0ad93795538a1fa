/*
 * Usage: on_executor [EXECUTOR PROGRAM [ARGUMENT...]]
 * Runs a test on that executor, or has it counted as skipped where the driver would fall back to another.
 * Without arguments, says which executors the tests can run on this processor.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/settings.h"
#include "base/util.h"

enum { STATUS_SKIPPED = 77 };

#if defined(__x86_64__)
#define CHECKED_INSTEAD "; its code is only decoded and checked"
#else
#define CHECKED_INSTEAD ""
#endif

static void describe(enum executor executor)
{
    printf("executor %s: %s\n", executor_name(executor),
           executor_supported(executor) ? "tested"
                                        : "NOT RUN, since this processor lacks it" CHECKED_INSTEAD);
}

int main(int argc, char **argv)
{
    for (enum executor executor = 0; executor < EXECUTOR_COUNT; executor++) {
        if (argc == 1) {
            describe(executor);
        } else if (argc > 2 && strcmp(argv[1], executor_name(executor)) == 0) {
            if (!executor_supported(executor)) {
                describe(executor);
                return STATUS_SKIPPED;
            }
            setenv("TESSERA_EXECUTOR", argv[1], true);
            execv(argv[2], argv + 2);
            perror(argv[2]);
        }
    }
    return argc == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
