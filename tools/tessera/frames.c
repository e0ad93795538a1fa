#include "frames.h"

#include <ctype.h>
#include <stdlib.h>

/* 0 if there is none. */
static unsigned take_number(const char **cursor)
{
    if (!isdigit((unsigned char)**cursor))
        return 0;
    unsigned long number = strtoul(*cursor, (char **)cursor, 10);
    return number <= INT32_MAX ? number : 0;
}

void frame_set_parse(struct frame_set *set, const char *list)
{
    *set = (struct frame_set){0};
    const char *cursor = list;
    do {
        unsigned first = take_number(&cursor), last = first;
        if (*cursor == '-') {
            cursor++;
            last = take_number(&cursor);
        }
        if (first == 0 || last < first || (*cursor && *cursor != ','))
            fail_usage("--frames takes a list such as 1,10,20-25, counting from 1, not '%s'", list);
        if (set->range_count == MAX_FRAME_RANGES)
            fail_usage("--frames takes at most %d numbers or ranges", MAX_FRAME_RANGES);
        set->ranges[set->range_count].first = first;
        set->ranges[set->range_count++].last = last;
        set->last = MAX(set->last, last);
    } while (*cursor++);
}

bool frame_set_has(const struct frame_set *set, unsigned frame)
{
    for (size_t i = 0; i < set->range_count; i++) {
        if (frame >= set->ranges[i].first && frame <= set->ranges[i].last)
            return true;
    }
    return false;
}
