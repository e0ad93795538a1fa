#include "api/base/names.h"

#include <stdlib.h>

#include "api/base/error.h"

/* Each reserved name takes an entry, so one call may not ask for more than this. */
enum { MAX_NAMES_AT_ONCE = 1 << 24 };

void object_init(struct object *object, GLenum type, GLuint name, void (*destroy)(struct object *object))
{
    *object = (struct object){.references = 1, .name = name, .type = type, .destroy = destroy};
}

void *object_retain(struct object *object)
{
    if (object)
        atomic_fetch_add_explicit(&object->references, 1, memory_order_relaxed);
    return object;
}

void object_release(struct object *object)
{
    if (object && atomic_fetch_sub_explicit(&object->references, 1, memory_order_acq_rel) == 1) {
        free(object->label);
        object->destroy(object);
    }
}

/* The value of a reserved name is the table itself. */
static struct object *as_object(const struct name_table *table, void *value)
{
    return value == table ? NULL : value;
}

void names_init(struct name_table *table)
{
    *table = (struct name_table){.lock = PTHREAD_MUTEX_INITIALIZER, .next_name = 1};
}

void names_destroy(struct name_table *table)
{
    /* An object may look into the table as it dies, and must find it empty. */
    struct hash_table names = table->names;
    table->names = (struct hash_table){0};
    for (size_t i = 0; i < names.capacity; i++)
        object_release(as_object(table, names.entries[i].value));
    hash_free(&names);
    pthread_mutex_destroy(&table->lock);
}

/* Names count up, so a deleted one comes back only after all others. 0 if there is no such run. */
static GLuint find_free_run(struct name_table *table, GLuint count)
{
    GLuint name = table->next_name;
    for (uint64_t tried = 0, run = 0; tried <= UINT32_MAX; tried++, name++) {
        run = name == 0 || hash_find(&table->names, name) ? 0 : run + 1;
        if (run == count) {
            table->next_name = name + 1;
            return name - (count - 1);
        }
    }
    return 0;
}

GLuint names_reserve_range(struct name_table *table, GLuint count)
{
    if (count == 0 || count > MAX_NAMES_AT_ONCE)
        return 0;
    pthread_mutex_lock(&table->lock);
    GLuint first = find_free_run(table, count);
    for (GLuint i = 0; first && i < count; i++) {
        if (hash_insert(&table->names, first + i, table))
            continue;
        for (GLuint undone = 0; undone < i; undone++)
            hash_remove(&table->names, first + undone, table);
        first = 0;
    }
    pthread_mutex_unlock(&table->lock);
    return first;
}

bool names_generate(struct context *ctx, struct name_table *table, GLsizei n, GLuint *names)
{
    REQUIRE_OR(false, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    if (n == 0 || !names)
        return n == 0;
    GLuint first = names_reserve_range(table, n);
    REQUIRE_MEMORY_OR(false, first);
    for (GLsizei i = 0; i < n; i++)
        names[i] = first + i;
    return true;
}

static void *find_value(struct name_table *table, GLuint name)
{
    pthread_mutex_lock(&table->lock);
    void *value = hash_find(&table->names, name);
    pthread_mutex_unlock(&table->lock);
    return value;
}

bool names_in_use(struct name_table *table, GLuint name)
{
    return find_value(table, name);
}

void *names_find(struct name_table *table, GLuint name)
{
    return as_object(table, find_value(table, name));
}

void *names_acquire(struct name_table *table, GLuint name)
{
    pthread_mutex_lock(&table->lock);
    struct object *object = as_object(table, hash_find(&table->names, name));
    object_retain(object);
    pthread_mutex_unlock(&table->lock);
    return object;
}

/* Returns the object that the value stood for. */
static struct object *remove_value(struct name_table *table, GLuint name, void *value)
{
    if (value)
        hash_remove(&table->names, name, value);
    struct object *object = as_object(table, value);
    if (object)
        object->deleted = true;
    return object;
}

bool names_insert(struct name_table *table, struct object *object)
{
    pthread_mutex_lock(&table->lock);
    if (object->name == 0)
        object->name = find_free_run(table, 1);
    void *old_value = hash_find(&table->names, object->name);
    bool inserted = object->name && hash_insert(&table->names, object->name, object);
    struct object *replaced = inserted ? remove_value(table, object->name, old_value) : NULL;
    pthread_mutex_unlock(&table->lock);
    object_release(replaced);
    return inserted;
}

void *names_adopt(struct name_table *table, struct object *object)
{
    if (object && names_insert(table, object))
        return object;
    object_release(object);
    return NULL;
}

void *names_claim(struct name_table *table, struct object *candidate)
{
    if (!candidate)
        return NULL;
    pthread_mutex_lock(&table->lock);
    void *old_value = hash_find(&table->names, candidate->name);
    struct object *owner = as_object(table, old_value);
    if (!owner && hash_insert(&table->names, candidate->name, candidate)) {
        remove_value(table, candidate->name, old_value);
        owner = object_retain(candidate);
    }
    object_retain(owner);
    pthread_mutex_unlock(&table->lock);
    object_release(candidate);
    return owner;
}

void *names_remove(struct name_table *table, GLuint name)
{
    pthread_mutex_lock(&table->lock);
    struct object *object = remove_value(table, name, hash_find(&table->names, name));
    pthread_mutex_unlock(&table->lock);
    return object;
}

/* The first name of the range that stands at or after `*position` in the table, or 0. */
static GLuint next_in_range(struct name_table *table, size_t *position, GLuint first, GLuint count)
{
    GLuint name = 0;
    pthread_mutex_lock(&table->lock);
    for (; *position < table->names.capacity; ++*position) {
        const struct hash_entry *entry = &table->names.entries[*position];
        if (entry->value && entry->key - first < count) {
            name = entry->key;
            break;
        }
    }
    pthread_mutex_unlock(&table->lock);
    return name;
}

void names_delete_range(struct name_table *table, GLuint first, GLuint count)
{
    pthread_mutex_lock(&table->lock);
    bool short_range = count <= table->names.capacity;
    pthread_mutex_unlock(&table->lock);

    if (short_range) {
        for (uint64_t name = first; name < (uint64_t)first + count && name <= UINT32_MAX; name++)
            object_release(names_remove(table, name));
        return;
    }
    /* A removal may move a later entry to the same position, so that is looked at again. */
    size_t position = 0;
    for (GLuint name; (name = next_in_range(table, &position, first, count));)
        object_release(names_remove(table, name));
}

/* Containers come before what they may hold. */
static void for_each_table(struct share_group *group, void (*visit)(struct name_table *table))
{
    struct name_table *tables[] = {
        &group->lists,    &group->framebuffers, &group->renderbuffers, &group->textures, &group->samplers,
        &group->programs, &group->arb_programs, &group->buffers,       &group->syncs,
    };
    for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
        visit(tables[i]);
}

struct share_group *share_group_create(void)
{
    struct share_group *group = calloc(1, sizeof(*group));
    if (group) {
        atomic_init(&group->references, 1);
        for_each_table(group, names_init);
    }
    return group;
}

void share_group_release(struct share_group *group)
{
    if (group && atomic_fetch_sub(&group->references, 1) == 1) {
        for_each_table(group, names_destroy);
        free(group);
    }
}
