#include "robustness/trial.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

bool full_trial;

void read_trial_flags(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--full") == 0)
            full_trial = true;
        else
            cmocka_set_test_filter(argv[i]);
    }
}

/* Left to itself, cmocka would catch a failure in the child, and go on to the next test there. */
static void make_failures_fatal(void)
{
    const int faults[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
        signal(faults[i], SIG_DFL);
    setenv("CMOCKA_TEST_ABORT", "1", true);
}

void run_in_child(void (*test)(void), unsigned seconds)
{
    if (SANITIZED)
        skip();
    fflush(NULL);
    pid_t child = fork();
    assert_true(child >= 0);
    if (!child) {
        make_failures_fatal();
        alarm(seconds);
        test();
        fflush(NULL);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFSIGNALED(status))
        fail_msg("the child ended with: %s", strsignal(WTERMSIG(status)));
    assert_int_equal(WEXITSTATUS(status), EXIT_SUCCESS);
}

int count_threads(void)
{
    glob_t tasks;
    assert_int_equal(glob("/proc/self/task/*", GLOB_NOSORT, NULL, &tasks), 0);
    int count = tasks.gl_pathc;
    globfree(&tasks);
    return count;
}
