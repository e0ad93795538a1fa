/* What the cmocka tests of this folder share. */
#pragma once

#include "robustness/scenes.h"
#include "support/harness.h"

/* Set by the flag --full, which asks for the whole counts in place of the quick ones. */
extern bool full_trial;
/* Any other argument is a pattern for the names of the tests to run. */
void read_trial_flags(int argc, char **argv);

/*
 * For a test that changes the whole process. A child that takes longer than this fails. It is skipped under a
 * sanitizer, whose own locks and threads do not survive a fork.
 */
void run_in_child(void (*test)(void), unsigned seconds);

int count_threads(void);

/* Fails unless there is a context to draw the scene with, and it raises no error. */
static inline struct digest expected_digest(const struct scene *scene)
{
    struct digest digest = scene_digest(scene);
    assert_int_not_equal(digest.color, 0);
    return digest;
}
