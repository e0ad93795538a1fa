#include "winsys/egl/beacon.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "base/timed_wait.h"

enum { NANOSECONDS_PER_SECOND = 1000000000 };

struct beacon {
    atomic_uint references;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    bool lit;
    uint64_t lightings;
};

struct beacon *beacon_create(void)
{
    struct beacon *beacon = malloc(sizeof(*beacon));
    if (beacon)
        *beacon = (struct beacon){
            .references = 1, .mutex = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    return beacon;
}

struct beacon *beacon_retain(struct beacon *beacon)
{
    atomic_fetch_add(&beacon->references, 1);
    return beacon;
}

void beacon_release(struct beacon *beacon)
{
    if (atomic_fetch_sub(&beacon->references, 1) == 1)
        free(beacon);
}

void beacon_set(struct beacon *beacon, bool lit)
{
    pthread_mutex_lock(&beacon->mutex);
    beacon->lit = lit;
    beacon->lightings += lit;
    pthread_cond_broadcast(&beacon->changed);
    pthread_mutex_unlock(&beacon->mutex);
}

/* The longest timeout is over five hundred years, so it needs no case of its own. */
static struct timespec time_after(uint64_t timeout)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t nanoseconds = now.tv_nsec + timeout % NANOSECONDS_PER_SECOND;
    uint64_t seconds = now.tv_sec + timeout / NANOSECONDS_PER_SECOND + nanoseconds / NANOSECONDS_PER_SECOND;
    return (struct timespec){(time_t)seconds, (long)(nanoseconds % NANOSECONDS_PER_SECOND)};
}

bool beacon_wait(struct beacon *beacon, uint64_t timeout)
{
    const struct timespec deadline = time_after(timeout);
    pthread_mutex_lock(&beacon->mutex);
    const uint64_t lightings = beacon->lightings;
    bool lit = beacon->lit;
    for (bool in_time = timeout > 0; !lit && in_time; lit = beacon->lightings != lightings)
        in_time = timed_wait(&beacon->changed, &beacon->mutex, &deadline);
    pthread_mutex_unlock(&beacon->mutex);
    return lit;
}
