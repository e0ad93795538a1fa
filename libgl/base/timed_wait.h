/* Waiting on a condition variable until a time of CLOCK_MONOTONIC. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <time.h>

/* False once the deadline has passed. Like any wait on a condition, it may return early. */
static inline bool timed_wait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                              const struct timespec *deadline)
{
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 30
    return pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, deadline) == 0;
#else
    /* musl and older glibcs wait by the wall clock. If that is set back meanwhile, the timeout is late. */
    enum { SECOND = 1000 * 1000 * 1000 };
    struct timespec now, until;
    clock_gettime(CLOCK_MONOTONIC, &now);
    clock_gettime(CLOCK_REALTIME, &until);
    long long nanoseconds = (long long)until.tv_nsec + SECOND + deadline->tv_nsec - now.tv_nsec;
    until.tv_sec += deadline->tv_sec - now.tv_sec - 1 + nanoseconds / SECOND;
    until.tv_nsec = nanoseconds % SECOND;
    if (pthread_cond_timedwait(condition, mutex, &until) == 0)
        return true;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec != deadline->tv_sec ? now.tv_sec < deadline->tv_sec : now.tv_nsec < deadline->tv_nsec;
#endif
}
