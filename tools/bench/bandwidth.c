/* The speed of main memory, against which fills are judged. */
#include <err.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "scenes.h"

enum { TOTAL_BYTES = 512 << 20, ROUNDS = 5 }; /* far more than any cache holds */

struct share {
    pthread_t thread;
    char *bytes;
    size_t size;
};

static void *fill_share(void *data)
{
    const struct share *share = data;
    return memset(share->bytes, 1, share->size);
}

static void *copy_share(void *data)
{
    const struct share *share = data;
    return memcpy(share->bytes, share->bytes + share->size / 2, share->size / 2);
}

static double best_rate(struct share *shares, int count, void *(*work)(void *))
{
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = seconds_now();
        for (int i = 0; i < count; i++)
            if (pthread_create(&shares[i].thread, NULL, work, &shares[i]))
                errx(EXIT_FAILURE, "cannot start a thread");
        for (int i = 0; i < count; i++)
            pthread_join(shares[i].thread, NULL);
        best = fmax(best, TOTAL_BYTES / (seconds_now() - start));
    }
    return best;
}

void measure_bandwidth(double *fill, double *copy)
{
    cpu_set_t cpus;
    int count = sched_getaffinity(0, sizeof(cpus), &cpus) == 0 ? CPU_COUNT(&cpus) : 1;
    struct share *shares = allocate(count, sizeof(*shares));
    char *bytes = allocate(TOTAL_BYTES, 1);
    size_t size = TOTAL_BYTES / count;
    for (int i = 0; i < count; i++)
        shares[i] = (struct share){.bytes = bytes + i * size, .size = size};
    *fill = best_rate(shares, count, fill_share);
    *copy = best_rate(shares, count, copy_share);
    free(bytes);
    free(shares);
}
