/* A hash function and an open-addressed table. */
#pragma once

#include "base/util.h"

uint64_t hash_bytes(const void *data, size_t size);

struct hash_entry {
    uint64_t key;
    void *value; /* NULL in a free entry */
};

/*
 * Maps 64-bit keys to pointers. A zeroed table is empty and ready. To store longer keys, use their hash as
 * the key and tell values apart with hash_find_match(). To visit all values, walk `entries`.
 */
struct hash_table {
    struct hash_entry *entries;
    size_t capacity, count;
};

typedef bool (*hash_match)(const void *value, const void *wanted);

void *hash_find(const struct hash_table *table, uint64_t key);
void *hash_find_match(const struct hash_table *table, uint64_t key, hash_match match, const void *wanted);
/* Adds an entry, also beside others with the same key. False when memory runs out. */
bool hash_insert(struct hash_table *table, uint64_t key, void *value);
void hash_remove(struct hash_table *table, uint64_t key, const void *value);
void hash_free(struct hash_table *table);
