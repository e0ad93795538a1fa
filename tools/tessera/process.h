/* Running other programs. */
#pragma once

#include <sys/types.h>

#include "support.h"

/* The exit statuses of a shell, and of env(1). */
enum { STATUS_CANNOT_EXECUTE = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNAL_BASE = 128 };

/* 0 if the program can be run, or else one of the first two statuses, after saying why. */
int process_check_program(const char *name);
/* Where PATH has it, or NULL. */
const char *process_find_program(const char *name);
_Noreturn void process_execute(const char *const *arguments);

struct process {
    const char *const *arguments;
    void (*prepare)(void); /* runs in the child; may be NULL */
    /*
     * With a log, the process works for this one: it has a group of its own, its stderr goes to the log, and
     * a signal ends them both. Without, it has the terminal, and signals are passed on to it.
     */
    const char *log;
    const char *output;   /* for stdout, if not the log */
    const char *activity; /* shown while it runs; may be NULL */
    double timeout;       /* in seconds; 0 for none */

    /* Called whenever `watched` is readable. May be NULL. */
    void (*on_ready)(struct process *process);
    int watched;

    pid_t pid;
    double deadline;
    bool stopping, timed_out;
};

void process_start(struct process *process);
/* Gives the status of waitpid(). */
int process_wait(struct process *process);
/* Asks `pid`, which is the process or one that it started, to end. All are killed if that takes long. */
void process_stop(struct process *process, pid_t pid);

/* Such as "exited with status 1". */
const char *process_describe(int status);
/* Ends this process as that one ended. */
_Noreturn void process_exit_like(int status);
