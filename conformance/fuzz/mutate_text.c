/*
 * Mutates shader text by trading like for like: an operand for an operand, a statement for a statement.
 * Changing bytes alone seldom gives a text that gets past the parser.
 */
#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "base/util.h"
#include "fuzz/target.h"
#include "support/random.h"

enum part { PART_OPERAND, PART_FUNCTION, PART_TYPE, PART_FIELD, PART_OPERATOR, PART_STATEMENT, PART_COUNT };

struct text {
    const uint8_t *bytes;
    size_t size;
};

struct span {
    size_t start, end;
};

static int byte_at(struct text text, size_t at)
{
    return at < text.size ? text.bytes[at] : 0;
}

static bool is_one_of(int byte, const char *set)
{
    return byte && strchr(set, byte);
}

static bool is_word_byte(int byte)
{
    return isalnum(byte) || byte == '_';
}

/* Past the brackets that open at `at`, and all that they hold. */
static size_t skip_brackets(struct text text, size_t at)
{
    for (int depth = 0; at < text.size;) {
        depth += is_one_of(text.bytes[at], "([{") - is_one_of(text.bytes[at], ")]}");
        at++;
        if (depth <= 0)
            break;
    }
    return at;
}

static size_t statement_end(struct text text, size_t at)
{
    while (at < text.size && !is_one_of(text.bytes[at], ";{}"))
        at = skip_brackets(text, at);
    return byte_at(text, at) == '}' ? at : skip_brackets(text, at);
}

/* What a word is, is guessed from the bytes beside it. */
static size_t word_end(struct text text, size_t at, enum part part)
{
    const bool number = isdigit(text.bytes[at]), field = byte_at(text, at - 1) == '.';
    size_t end = at;

    while (is_word_byte(byte_at(text, end)) || (number && byte_at(text, end) == '.'))
        end++;
    const bool call = byte_at(text, end) == '(';
    const bool type = byte_at(text, end) == ' ' && is_word_byte(byte_at(text, end + 1));
    if (call && part == PART_OPERAND)
        return skip_brackets(text, end);
    return part == (field ? PART_FIELD : call ? PART_FUNCTION : type ? PART_TYPE : PART_OPERAND) ? end : at;
}

/* The end of the part that starts at `at`, or `at` if no such part does. */
static size_t part_end(struct text text, size_t at, enum part part)
{
    static const char operators[] = "+-*/%<>=!&|^";
    const int before = byte_at(text, at - 1);
    size_t end = at;

    if (part == PART_STATEMENT)
        return is_one_of(before, ";{}") ? statement_end(text, at) : at;
    if (part != PART_OPERATOR)
        return is_word_byte(text.bytes[at]) && !is_word_byte(before) ? word_end(text, at, part) : at;
    while (!is_one_of(before, operators) && is_one_of(byte_at(text, end), operators))
        end++;
    return end;
}

/* Empty if the text has no such part. */
static struct span any_part(struct text text, enum part part, uint64_t *seed)
{
    struct span chosen = {0, 0};

    for (size_t at = 0, seen = 0; at < text.size; at++) {
        size_t end = part_end(text, at, part);
        if (end > at && random_below(seed, ++seen) == 0)
            chosen = (struct span){at, end};
    }
    return chosen;
}

/* Writes `text` with one part replaced by one of `donor`. Gives the size, which is 0 if that cannot be done.
 */
static size_t graft(struct text text, struct text donor, uint8_t *out, size_t max_size, uint64_t *seed)
{
    const enum part part = random_below(seed, PART_COUNT);
    struct span hole = any_part(text, part, seed), piece = any_part(donor, part, seed);

    if (part == PART_STATEMENT && random_below(seed, 3))
        hole.end = hole.start;
    const size_t length = piece.end - piece.start, rest = text.size - hole.end;
    if (!hole.end || !length || hole.start + length + rest > max_size)
        return 0;
    memcpy(out, text.bytes, hole.start);
    memcpy(out + hole.start, donor.bytes + piece.start, length);
    memcpy(out + hole.start + length, text.bytes + hole.end, rest);
    return hole.start + length + rest;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    static const char extremes[] =
        "0,1,2,3,4,16,255,65536,2147483647,2147483648,0xffffffff,1u,0.0,0.5,1e38,1e39,true";
    const struct text text = {data, size}, constants = {(const uint8_t *)extremes, sizeof(extremes) - 1};
    uint8_t grafted[8192];
    uint64_t state = seed;

    const unsigned choice = random_below(&state, 4);
    size_t length =
        choice ? graft(text, choice == 1 ? constants : text, grafted, MIN(max_size, sizeof(grafted)), &state)
               : 0;
    if (!length)
        return LLVMFuzzerMutate(data, size, max_size);
    memcpy(data, grafted, length);
    return length;
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t max_size, unsigned seed)
{
    return graft((struct text){first, first_size}, (struct text){second, second_size}, out, max_size,
                 &(uint64_t){seed});
}
