#include "fuzz/client.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/util.h"

enum { MAX_BYTES = 1 << 20, MAX_BLOCKS = 256 };

struct blocks {
    unsigned count;
    void *items[MAX_BLOCKS];
};

static struct blocks passing, lasting;
static bool left_out, list_is_open;
static int nested_calls;
GLsync client_sync;

int64_t whole(double number)
{
    return number >= 0x1p63 ? INT64_MAX : number <= -0x1p63 ? INT64_MIN : isnan(number) ? 0 : (int64_t)number;
}

void client_needs(bool condition)
{
    left_out |= !condition;
}

bool client_agrees(void)
{
    return !left_out;
}

static void free_blocks(struct blocks *blocks)
{
    while (blocks->count)
        free(blocks->items[--blocks->count]);
}

void client_end_call(void)
{
    free_blocks(&passing);
    left_out = false;
}

void client_end_script(void)
{
    free_blocks(&lasting);
    client_forget_vertices();
    list_is_open = false;
    nested_calls = 0;
}

/* Gives the size that the block really has, which is 0 if the call is left out. */
static void *allocate(struct blocks *blocks, double wanted, size_t *size)
{
    client_needs(wanted <= MAX_BYTES && blocks->count < MAX_BLOCKS);
    *size = left_out || wanted < 0 ? 0 : (size_t)wanted;
    return left_out ? NULL : (blocks->items[blocks->count++] = calloc(*size ? *size : 1, 1));
}

static unsigned seed_of(double number)
{
    return whole(number * 16);
}

/* Around the view volume; one seed in eight also gives extremes. */
static float next_real(unsigned *state, double number)
{
    static const float extremes[] = {0, 1e-40f, 1e9f, -1e9f, 3e38f, -3e38f, INFINITY, -INFINITY, NAN};
    int choice = rand_r(state);
    if (whole(number) % 8 == 7 && choice % 4 == 0)
        return extremes[choice / 4 % ARRAY_SIZE(extremes)];
    return (choice % 97 - 48) / 32.0f;
}

void *client_integers(size_t element_size, double count, double number)
{
    size_t size;
    char *block = allocate(&passing, count * element_size, &size);
    uint64_t value = whole(number);
    for (size_t at = 0; at < size; at += element_size, value++)
        memcpy(block + at, &value, element_size);
    return block;
}

void *client_reals(size_t element_size, double count, double number)
{
    size_t size;
    void *block = allocate(&passing, count * element_size, &size);
    unsigned state = seed_of(number);
    for (size_t i = 0; i < size / element_size; i++) {
        double value = i ? next_real(&state, number) : number;
        if (element_size == sizeof(float))
            ((float *)block)[i] = value;
        else
            ((double *)block)[i] = value;
    }
    return block;
}

static void *fill(struct blocks *blocks, double wanted, double number)
{
    size_t size;
    char *block = allocate(blocks, wanted, &size);
    unsigned state = seed_of(number), kind = (uint64_t)whole(number) % 3;
    for (size_t at = 0; at < size; at += sizeof(uint32_t)) {
        union {
            float real;
            uint32_t bits;
        } word = {.real = next_real(&state, number)};
        if (kind != 1)
            word.bits = kind ? state : state >> 16 & 7;
        memcpy(block + at, &word, MIN(sizeof(word), size - at));
    }
    return block;
}

void *client_bytes(double size, double number)
{
    return fill(&passing, size, number);
}

void *client_lasting(double size)
{
    return fill(&lasting, size, 1);
}

char *client_label(GLsizei length)
{
    size_t size;
    char *label = allocate(&passing, length < 0 ? 6 : length, &size);
    if (size)
        memset(label, 'a', size - (length < 0));
    return label;
}

GLint client_state(GLenum name)
{
    GLint alignment = 0, values[16] = {0};
    glGetIntegerv(GL_PACK_ALIGNMENT, &alignment);
    client_needs(alignment);
    glGetIntegerv(name, values);
    return values[0];
}

void client_note_list(void)
{
    list_is_open = client_state(GL_LIST_INDEX) || left_out;
}

void client_calls_lists(GLsizei count)
{
    if (list_is_open && count > 0)
        client_needs(count == 1 && nested_calls++ == 0);
}

void client_use_mapping(void *mapping, GLsizeiptr length, GLbitfield access)
{
    if (mapping && access & GL_MAP_WRITE_BIT)
        memset(mapping, 1, length);
}

void client_callback(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                     const GLchar *message, const void *user)
{
    (void)source, (void)type, (void)id, (void)severity, (void)user;
    assert_int_equal(strlen(message), length);
}

void *client_query_result(size_t size, double number)
{
    return client_state(GL_QUERY_BUFFER_BINDING) ? (void *)whole(number) : client_bytes((double)size, 0);
}
