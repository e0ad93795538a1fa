/*
 * A program binary holds what the program was made from, so that any later release can make it again. The
 * format is in docs/program-binaries.md. Users store these: add to it, but never change what a tag or a
 * number means.
 */
#include <stdlib.h>

#include "base/crc32.h"
#include "glsl/tree.h"

static const char magic[8] = {'T', 'E', 'S', 'S', 'P', 'R', 'O', 'G'};

enum {
    FORMAT_VERSION = 1,
    VERSION_OFFSET = 8,
    SIZE_OFFSET = 12,
    CHECKSUM_OFFSET = 16,
    FLAGS_OFFSET = 20, /* The checksum covers everything from here on. */
    HEADER_SIZE = 24,
    MAX_EXTENSION_NAME = 128,
};

enum binary_flag {
    FLAG_ES = BIT(0),
    FLAG_SEPARABLE = BIT(1),
    FLAG_SEPARATE_CAPTURES = BIT(2),
    KNOWN_FLAGS = BIT(3) - 1,
};

enum record_tag {
    TAG_ABSENT_EXTENSION = 1,
    TAG_SOURCE = 2,
    TAG_ATTRIBUTE = 3,
    TAG_OUTPUT = 4,
    TAG_SECOND_OUTPUT = 5,
    TAG_CAPTURE = 6,
    TAG_MODULE = 7,
};

/* A stage's number in the format is its place here. */
static const enum stage stored_stages[] = {STAGE_VERTEX,   STAGE_TESS_CONTROL, STAGE_TESS_EVALUATION,
                                           STAGE_GEOMETRY, STAGE_FRAGMENT,     STAGE_COMPUTE};

/* Without `bytes` it only measures. */
struct binary_writer {
    uint8_t *bytes;
    size_t size;
};

static void put_bytes(struct binary_writer *w, const void *data, size_t size)
{
    if (w->bytes)
        memcpy(w->bytes + w->size, data, size);
    w->size += size;
}

static void put_word(struct binary_writer *w, uint32_t word)
{
    put_bytes(w, (uint8_t[]){word, word >> 8, word >> 16, word >> 24}, sizeof(word));
}

static void put_words(struct binary_writer *w, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_word(w, words[i]);
}

static void put_record(struct binary_writer *w, enum record_tag tag, uint32_t number, const void *data,
                       size_t size)
{
    put_word(w, tag);
    put_word(w, number);
    put_word(w, size);
    put_bytes(w, data, size);
}

/* A later release may have an extension that the source asks about, and must still take the same branches. */
static void put_absent_extensions(struct binary_writer *w, const char *source, const struct offer *offer)
{
    for (const char *at = source; (at = strstr(at, "GL_"));) {
        char name[MAX_EXTENSION_NAME];
        size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        if (length < sizeof(name)) {
            *(char *)mempcpy(name, at, length) = '\0';
            if (!offer_has_extension(offer, name))
                put_record(w, TAG_ABSENT_EXTENSION, 0, name, length);
        }
        at += length;
    }
}

static void put_module(struct binary_writer *w, const struct glsl_module *module, uint32_t stage)
{
    size_t name_size = strlen(module->entry_point);
    put_word(w, TAG_MODULE);
    put_word(w, stage);
    put_word(w, (2 + 2 * module->constant_count + module->word_count) * sizeof(uint32_t) + name_size);
    put_word(w, module->constant_count);
    put_word(w, module->word_count);
    put_words(w, module->constant_ids, module->constant_count);
    put_words(w, module->constant_values, module->constant_count);
    put_words(w, module->words, module->word_count);
    put_bytes(w, module->entry_point, name_size);
}

/* A SPIR-V module has none. */
static const char *source_of(const struct glsl_unit *unit)
{
    return unit->source ? unit->source : "";
}

static void put_unit(struct binary_writer *w, const struct glsl_unit *unit)
{
    uint32_t stage = 0;
    while (stored_stages[stage] != unit->stage)
        stage++;
    if (unit->module)
        put_module(w, unit->module, stage);
    else
        put_record(w, TAG_SOURCE, stage, source_of(unit), strlen(source_of(unit)));
}

static void put_bindings(struct binary_writer *w, const struct glsl_binding_list *list, enum record_tag tag)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct glsl_binding *binding = &list->items[i];
        put_record(w, binding->second_source ? TAG_SECOND_OUTPUT : tag, binding->location, binding->name,
                   strlen(binding->name));
    }
}

size_t glsl_binary_save(const struct glsl_program *program, void *binary)
{
    const struct glsl_link_request *recipe = &program->recipe;
    struct binary_writer w = {binary, FLAGS_OFFSET};
    put_word(&w, (recipe->offer->api == API_ES ? FLAG_ES : 0) | (recipe->separable ? FLAG_SEPARABLE : 0) |
                     (recipe->captures.separate ? FLAG_SEPARATE_CAPTURES : 0));
    for (size_t i = 0; i < recipe->unit_count; i++)
        put_absent_extensions(&w, source_of(recipe->units[i]), recipe->offer);
    for (size_t i = 0; i < recipe->unit_count; i++)
        put_unit(&w, recipe->units[i]);
    put_bindings(&w, &recipe->attributes, TAG_ATTRIBUTE);
    put_bindings(&w, &recipe->outputs, TAG_OUTPUT);
    for (size_t i = 0; i < recipe->captures.count; i++)
        put_record(&w, TAG_CAPTURE, 0, recipe->captures.names[i], strlen(recipe->captures.names[i]));

    struct binary_writer header = {binary, 0};
    put_bytes(&header, magic, sizeof(magic));
    put_word(&header, FORMAT_VERSION);
    put_word(&header, w.size);
    put_word(&header, binary ? crc32_of(w.bytes + FLAGS_OFFSET, w.size - FLAGS_OFFSET) : 0);
    return w.size;
}

/* Nothing in a binary is trusted. The loader makes only the checks of the commands, and the compiler the
 * rest. */
struct binary_loader {
    struct phase phase;
    const uint8_t *bytes;
    size_t size;
    struct offer offer;
    struct glsl_link_request request;
    LIST(struct glsl_unit *) units;
    LIST(char *) captures;
};

#define LOAD_REQUIRE(condition, ...)                                     \
    do {                                                                 \
        if (!(condition))                                                \
            phase_fail(&loader->phase, NULL, "the binary " __VA_ARGS__); \
    } while (0)

static uint32_t word_at(const struct binary_loader *loader, size_t offset)
{
    const uint8_t *bytes = loader->bytes + offset;
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void load_header(struct binary_loader *loader)
{
    LOAD_REQUIRE(loader->size >= HEADER_SIZE && memcmp(loader->bytes, magic, sizeof(magic)) == 0,
                 "is not one of Tessera's");
    LOAD_REQUIRE(word_at(loader, VERSION_OFFSET) == FORMAT_VERSION, "has the unknown version %u",
                 word_at(loader, VERSION_OFFSET));
    /* Programs may pass the size of the buffer that they saved it into. */
    uint32_t size = word_at(loader, SIZE_OFFSET);
    LOAD_REQUIRE(size >= HEADER_SIZE && size <= loader->size, "is cut short");
    loader->size = size;
    LOAD_REQUIRE(word_at(loader, CHECKSUM_OFFSET) ==
                     crc32_of(loader->bytes + FLAGS_OFFSET, size - FLAGS_OFFSET),
                 "has a wrong checksum");

    uint32_t flags = word_at(loader, FLAGS_OFFSET);
    LOAD_REQUIRE(!(flags & ~KNOWN_FLAGS), "has the unknown flags 0x%x", flags & ~KNOWN_FLAGS);
    LOAD_REQUIRE(!!(flags & FLAG_ES) == (loader->offer.api == API_ES), "is for OpenGL%s",
                 flags & FLAG_ES ? " ES" : "");
    loader->request.separable = flags & FLAG_SEPARABLE;
    loader->request.captures.separate = flags & FLAG_SEPARATE_CAPTURES;
}

static char *load_text(struct binary_loader *loader, const uint8_t *data, size_t size)
{
    LOAD_REQUIRE(!memchr(data, 0, size), "has a text with a NUL");
    return memcpy(PHASE_ARRAY(&loader->phase, char, size + 1), data, size);
}

/* Returns the stage, and adds a place for its unit to the list. */
static enum stage load_stage(struct binary_loader *loader, uint32_t number)
{
    LOAD_REQUIRE(number < ARRAY_SIZE(stored_stages) &&
                     offer_stages(&loader->offer) & BIT(stored_stages[number]),
                 "has a shader for a stage that the context lacks");
    for (size_t i = 0; loader->offer.api == API_ES && i < loader->units.count; i++)
        LOAD_REQUIRE(loader->units.items[i]->stage != stored_stages[number], "has two shaders for one stage");
    LIST_ADD(&loader->phase, loader->units, NULL);
    return stored_stages[number];
}

static void keep_unit(struct binary_loader *loader, struct glsl_unit *unit)
{
    if (!unit)
        phase_stop(&loader->phase, PHASE_OUT_OF_MEMORY);
    loader->units.items[loader->units.count - 1] = unit;
    LOAD_REQUIRE(glsl_unit_compiled(unit), "has a %s shader that does not compile in this context:\n%s",
                 stage_name(unit->stage), glsl_unit_log(unit));
}

static uint32_t *load_words(struct binary_loader *loader, size_t *at, size_t count)
{
    uint32_t *words = PHASE_ARRAY(&loader->phase, uint32_t, count);
    for (size_t i = 0; i < count; i++, *at += sizeof(*words))
        words[i] = word_at(loader, *at);
    return words;
}

static void load_module(struct binary_loader *loader, uint32_t stage, size_t at, size_t size)
{
    const size_t end = at + size, available = size / sizeof(uint32_t);
    LOAD_REQUIRE(loader->offer.has.ARB_gl_spirv, "has SPIR-V, which the context lacks");
    LOAD_REQUIRE(available >= 2 && 2 + 2ull * word_at(loader, at) + word_at(loader, at + 4) <= available,
                 "has a module that is cut short");
    const uint32_t *counts = load_words(loader, &at, 2);
    struct glsl_module module = {.constant_count = counts[0], .word_count = counts[1]};
    module.constant_ids = load_words(loader, &at, module.constant_count);
    module.constant_values = load_words(loader, &at, module.constant_count);
    uint32_t *words = load_words(loader, &at, module.word_count);
    LOAD_REQUIRE(glsl_module_adopt(words, module.word_count * sizeof(*words)),
                 "has a module that is not SPIR-V");
    module.words = words;
    module.entry_point = load_text(loader, loader->bytes + at, end - at);
    keep_unit(loader, glsl_specialize(&module, load_stage(loader, stage), &loader->offer));
}

static void load_binding(struct binary_loader *loader, struct glsl_binding_list *list,
                         struct glsl_binding binding, unsigned limit)
{
    LOAD_REQUIRE(binding.location < limit && strncmp(binding.name, "gl_", 3) != 0,
                 "has an invalid location for `%s'", binding.name);
    phase_check_limit(&loader->phase, list->count + 1, GLSL_MAX_LIST_LENGTH, "locations in a binary");
    LIST_ADD(&loader->phase, *list, binding);
}

static void load_record(struct binary_loader *loader, uint32_t tag, uint32_t number, size_t at, size_t size)
{
    struct glsl_link_request *request = &loader->request;
    char *text = tag == TAG_MODULE ? NULL : load_text(loader, loader->bytes + at, size);
    switch (tag) {
    case TAG_ABSENT_EXTENSION:
        offer_remove_extension(&loader->offer, text);
        break;
    case TAG_SOURCE:
        keep_unit(loader, glsl_compile(text, size, load_stage(loader, number), &loader->offer));
        break;
    case TAG_MODULE:
        load_module(loader, number, at, size);
        break;
    case TAG_ATTRIBUTE:
        load_binding(loader, &request->attributes, (struct glsl_binding){text, number, false},
                     MAX_GENERIC_ATTRIBUTES);
        break;
    case TAG_OUTPUT:
        load_binding(loader, &request->outputs, (struct glsl_binding){text, number, false},
                     MAX_COLOR_BUFFERS);
        break;
    case TAG_SECOND_OUTPUT:
        load_binding(loader, &request->outputs, (struct glsl_binding){text, number, true},
                     MAX_DUAL_SOURCE_BUFFERS);
        break;
    case TAG_CAPTURE:
        LOAD_REQUIRE(!request->captures.separate || loader->captures.count < GLSL_MAX_FEEDBACK_BUFFERS,
                     "captures into too many buffers");
        LIST_ADD(&loader->phase, loader->captures, text);
        break;
    default:
        LOAD_REQUIRE(false, "has a record with the unknown tag %u", tag);
    }
}

static void load(struct phase *phase)
{
    enum { RECORD_HEADER_SIZE = 12 };
    struct binary_loader *loader = CONTAINER_OF(phase, struct binary_loader, phase);
    load_header(loader);
    for (size_t at = HEADER_SIZE; at < loader->size;) {
        size_t left = loader->size - at;
        LOAD_REQUIRE(left >= RECORD_HEADER_SIZE && word_at(loader, at + 8) <= left - RECORD_HEADER_SIZE,
                     "has a record that is cut short");
        size_t size = word_at(loader, at + 8);
        load_record(loader, word_at(loader, at), word_at(loader, at + 4), at + RECORD_HEADER_SIZE, size);
        at += RECORD_HEADER_SIZE + size;
    }
    loader->request.units = loader->units.items;
    loader->request.unit_count = loader->units.count;
    loader->request.captures.names = loader->captures.items;
    loader->request.captures.count = loader->captures.count;
}

struct glsl_program *glsl_binary_load(const void *binary, size_t size, const struct offer *offer)
{
    struct arena arena = {0};
    struct binary_loader loader = {.phase.arena = &arena,
                                   .bytes = binary,
                                   .size = size,
                                   .offer = *offer,
                                   .request = {.offer = &loader.offer, .from_binary = true}};
    enum phase_result result = phase_run(&loader.phase, load);
    struct glsl_program *program = result == PHASE_DONE     ? glsl_link(&loader.request)
                                   : result == PHASE_FAILED ? glsl_program_refuse(loader.phase.log)
                                                            : NULL;
    for (size_t i = 0; i < loader.units.count; i++)
        glsl_unit_release(loader.units.items[i]);
    free(loader.phase.log);
    arena_free(&arena);
    return program;
}
