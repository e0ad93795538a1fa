#include "api/base/vocabulary.h"

void vocabulary_fill(struct vocabulary *vocabulary, const struct offer *offer)
{
    const uint16_t *words = vocabulary_words;
    for (const struct vocabulary_run *run = vocabulary_runs; run->count; words += run->count, run++) {
        if (!offer->has_feature[run->feature] || !(run->profiles & BIT(offer->profile)))
            continue;
        for (unsigned i = 0; i < run->count; i++) {
            if (run->of_commands)
                vocabulary->commands[words[i]] = true;
            else
                vocabulary->enums[words[i] / 64] |= 1ull << words[i] % 64;
        }
    }
}
