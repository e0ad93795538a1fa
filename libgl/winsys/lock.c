#include "winsys/lock.h"

#include <pthread.h>

#include "base/pool.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static THREAD_LOCAL unsigned depth;

static void lock_mutex(void)
{
    if (depth++ == 0)
        pthread_mutex_lock(&mutex);
}

/* A child must not inherit the lock from a thread that it does not have. */
static void guard_against_fork(void)
{
    pool_watch_forks();
    pthread_atfork(lock_mutex, winsys_unlock, winsys_unlock);
}

void winsys_lock(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, guard_against_fork);
    lock_mutex();
}

void winsys_unlock(void)
{
    if (--depth == 0)
        pthread_mutex_unlock(&mutex);
}
