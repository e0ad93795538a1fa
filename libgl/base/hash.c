#include "base/hash.h"

#include <stdlib.h>

/* 2^64 divided by the golden ratio. */
static const uint64_t multiplier = 0x9e3779b97f4a7c15;

static uint64_t fold_product(uint64_t a, uint64_t b)
{
    unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

uint64_t hash_bytes(const void *data, size_t size)
{
    /* Each word is scrambled with its position and then summed, so the multiplications overlap. */
    const char *bytes = data;
    uint64_t sum = size, salt = multiplier, word;
    for (; size >= sizeof(word); size -= sizeof(word), bytes += sizeof(word), salt += multiplier) {
        memcpy(&word, bytes, sizeof(word));
        sum += fold_product(word ^ salt, salt * multiplier | 1);
    }
    for (word = 0; size; size--)
        word = word << 8 | (unsigned char)bytes[size - 1];
    return fold_product(sum + fold_product(word ^ salt, multiplier), multiplier);
}

static size_t home_slot(const struct hash_table *table, uint64_t key)
{
    return (key * multiplier >> 32) & (table->capacity - 1);
}

static size_t next_slot(const struct hash_table *table, size_t slot)
{
    return (slot + 1) & (table->capacity - 1);
}

void *hash_find_match(const struct hash_table *table, uint64_t key, hash_match match, const void *wanted)
{
    if (!table->count)
        return NULL;
    for (size_t slot = home_slot(table, key); table->entries[slot].value; slot = next_slot(table, slot)) {
        const struct hash_entry *entry = &table->entries[slot];
        if (entry->key == key && (!match || match(entry->value, wanted)))
            return entry->value;
    }
    return NULL;
}

void *hash_find(const struct hash_table *table, uint64_t key)
{
    return hash_find_match(table, key, NULL, NULL);
}

static void place(struct hash_table *table, struct hash_entry entry)
{
    size_t slot = home_slot(table, entry.key);
    while (table->entries[slot].value)
        slot = next_slot(table, slot);
    table->entries[slot] = entry;
    table->count++;
}

static bool grow(struct hash_table *table)
{
    struct hash_table grown = {.capacity = MAX(table->capacity * 2, 16)};
    grown.entries = calloc(grown.capacity, sizeof(*grown.entries));
    if (!grown.entries)
        return false;
    for (size_t slot = 0; slot < table->capacity; slot++) {
        if (table->entries[slot].value)
            place(&grown, table->entries[slot]);
    }
    free(table->entries);
    *table = grown;
    return true;
}

bool hash_insert(struct hash_table *table, uint64_t key, void *value)
{
    if (table->count >= table->capacity / 2 && !grow(table))
        return false;
    place(table, (struct hash_entry){key, value});
    return true;
}

void hash_remove(struct hash_table *table, uint64_t key, const void *value)
{
    if (!table->count)
        return;
    struct hash_entry *entries = table->entries;
    size_t hole = home_slot(table, key);
    while (entries[hole].value && (entries[hole].key != key || entries[hole].value != value))
        hole = next_slot(table, hole);
    if (!entries[hole].value)
        return;

    /* Move back each later entry whose search passes through the hole, so that no search ends early. */
    size_t mask = table->capacity - 1;
    for (size_t slot = next_slot(table, hole); entries[slot].value; slot = next_slot(table, slot)) {
        if (((slot - home_slot(table, entries[slot].key)) & mask) >= ((slot - hole) & mask)) {
            entries[hole] = entries[slot];
            hole = slot;
        }
    }
    entries[hole] = (struct hash_entry){0};
    table->count--;
}

void hash_free(struct hash_table *table)
{
    free(table->entries);
    *table = (struct hash_table){0};
}
