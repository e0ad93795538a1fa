#include "process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "files.h"

enum { GRACE_SECONDS = 3, TICK_MILLISECONDS = 250, QUIET_SECONDS = 10 };

static bool is_executable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

const char *process_find_program(const char *name)
{
    if (strchr(name, '/'))
        return is_executable(name) ? name : NULL;
    const char *folder = getenv("PATH");
    for (folder = folder ? folder : "/bin:/usr/bin";; folder++) {
        int length = (int)strcspn(folder, ":");
        const char *path = length ? text("%.*s/%s", length, folder, name) : name;
        if (is_executable(path))
            return path;
        folder += length;
        if (!*folder)
            return NULL;
    }
}

int process_check_program(const char *name)
{
    if (process_find_program(name))
        return 0;
    if (strchr(name, '/') && access(name, F_OK) == 0) {
        say("cannot run %s: it is not an executable file. Check the path, or try chmod +x.", name);
        return STATUS_CANNOT_EXECUTE;
    }
    say("cannot run %s: the program was not found. Install it, or give its full path.", name);
    return STATUS_NOT_FOUND;
}

void process_execute(const char *const *arguments)
{
    execvp(arguments[0], (char *const *)arguments);
    int error = errno;
    say("cannot run %s: %s", arguments[0], strerror(error));
    _exit(error == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_EXECUTE);
}

static sigset_t watched_signals(void)
{
    static const int numbers[] = {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        sigaddset(&set, numbers[i]);
    return set;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static void redirect(int fd, const char *path, int flags)
{
    int opened = open(path, flags | O_CLOEXEC, 0666);
    if (opened < 0 || dup2(opened, fd) < 0)
        _exit(STATUS_CANNOT_EXECUTE);
}

void process_start(struct process *process)
{
    /* They stay blocked from here on, and are read in process_wait(). */
    static sigset_t original;
    static bool blocked;
    sigset_t watched = watched_signals();
    sigprocmask(SIG_BLOCK, &watched, blocked ? NULL : &original);
    signal(SIGCHLD, SIG_DFL);
    blocked = true;

    fflush(NULL);
    process->deadline = process->timeout > 0 ? now() + process->timeout : 0;
    process->pid = fork();
    if (process->pid < 0)
        fail("cannot start %s: %s", process->arguments[0], strerror(errno));
    if (process->log)
        setpgid(process->pid, process->pid);
    if (process->pid > 0)
        return;

    sigprocmask(SIG_SETMASK, &original, NULL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (process->prepare)
        process->prepare();
    if (process->log) {
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDERR_FILENO, process->log, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
        redirect(STDOUT_FILENO, process->output ? process->output : process->log,
                 O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
    }
    process_execute(process->arguments);
}

/* The process, with its group if it has one of its own. */
static pid_t everyone(const struct process *process)
{
    return process->log ? -process->pid : process->pid;
}

void process_stop(struct process *process, pid_t pid)
{
    kill(pid, SIGTERM);
    process->stopping = true;
    process->deadline = now() + GRACE_SECONDS;
}

static void handle_signal(const struct process *process, int signals)
{
    struct signalfd_siginfo signal;
    if (read(signals, &signal, sizeof(signal)) != sizeof(signal) || signal.ssi_signo == SIGCHLD)
        return;
    if (process->log) {
        kill(everyone(process), SIGKILL);
        waitpid(process->pid, NULL, 0);
        exit(STATUS_SIGNAL_BASE + (int)signal.ssi_signo);
    }
    /* What the terminal sends has reached the whole group already. */
    if (signal.ssi_code != SI_KERNEL)
        kill(process->pid, (int)signal.ssi_signo);
}

static void enforce_deadline(struct process *process)
{
    if (process->deadline == 0 || now() < process->deadline)
        return;
    if (process->stopping) {
        kill(everyone(process), SIGKILL);
    } else {
        process->timed_out = true;
        process_stop(process, everyone(process));
    }
}

int process_wait(struct process *process)
{
    sigset_t watched = watched_signals();
    int signals = signalfd(-1, &watched, SFD_CLOEXEC), status = 0;
    double start = now(), last_word = start;
    if (process->activity)
        say("%s", process->activity);

    while (waitpid(process->pid, &status, WNOHANG) == 0) {
        struct pollfd sources[] = {{signals, POLLIN, 0},
                                   {process->on_ready ? process->watched : -1, POLLIN, 0}};
        poll(sources, ARRAY_SIZE(sources), TICK_MILLISECONDS);
        if (sources[0].revents)
            handle_signal(process, signals);
        if (sources[1].revents && process->on_ready)
            process->on_ready(process);
        enforce_deadline(process);
        if (process->activity && now() - last_word >= QUIET_SECONDS) {
            last_word = now();
            say("%s (%.0f s)", process->activity, last_word - start);
        }
    }
    /* Nothing that a helper has started may stay behind. It gets a moment to write its files. */
    while (process->log && kill(everyone(process), process->stopping ? 0 : SIGTERM) == 0) {
        if (!process->stopping)
            process_stop(process, everyone(process));
        if (now() >= process->deadline) {
            kill(everyone(process), SIGKILL);
            break;
        }
        poll(NULL, 0, TICK_MILLISECONDS / 10);
    }
    close(signals);
    return status;
}

const char *process_describe(int status)
{
    return WIFSIGNALED(status) ? text("was ended by a signal (%s)", strsignal(WTERMSIG(status)))
                               : text("exited with status %d", WEXITSTATUS(status));
}

void process_exit_like(int status)
{
    if (!WIFSIGNALED(status))
        exit(WEXITSTATUS(status));
    int number = WTERMSIG(status);
    remove_scratch();
    /* A core file of this process would take the place of the one that matters. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    sigset_t all;
    sigfillset(&all);
    signal(number, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &all, NULL);
    raise(number);
    exit(STATUS_SIGNAL_BASE + number);
}
