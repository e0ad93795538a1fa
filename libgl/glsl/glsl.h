/* This is the compiler of GLSL 1.10 to 4.60 and ES 1.00 to 3.20, as the API sees it. See docs/shaders.md. */
#pragma once

#include <stdatomic.h>

#include "base/arena.h"
#include "core/pipeline.h"
#include "glsl/type.h"
#include "kernels/shader.h"
#include "offer/offer.h"

enum {
    GLSL_MAX_SOURCE_BYTES = 16 << 20,
    GLSL_MAX_MEMORY = 256 << 20, /* for one compilation or link */
    GLSL_MAX_NESTING = 10000,    /* of expressions, statements and macro arguments */
    GLSL_MAX_LOOP_NESTING = 64,  /* within a function */
    GLSL_MAX_TYPE_NESTING = 64,  /* of structs and arrays */
    GLSL_MAX_CALL_NESTING = 256,
    GLSL_MAX_LIST_LENGTH = 1024,     /* members, parameters, overloads of a name, or cases of a switch */
    GLSL_MAX_MACRO_TOKENS = 2000000, /* that all of a shader's macros expand to */
    GLSL_MAX_PASTED_BYTES = 1024,
    GLSL_MAX_IDENTIFIER_BYTES = 1024, /* in GLSL ES 3.00 */
    GLSL_MAX_VARIABLE_WORDS = 1 << 18,
    GLSL_MAX_TYPE_WORDS = 1 << 30,       /* Shaders declare types for storage buffers that they do not use. */
    GLSL_MAX_OPERATIONS = 800000,        /* scalar ones in a stage, after inlining */
    GLSL_MAX_UNIFORM_COMPONENTS = 16384, /* in a stage */
    GLSL_MAX_UNIFORM_BLOCKS = MAX_BLOCKS_OF_KIND,  /* in a stage */
    GLSL_MAX_STORAGE_BLOCKS = MAX_BLOCKS_OF_KIND,  /* in a stage */
    GLSL_MAX_COUNTER_BUFFERS = MAX_BLOCKS_OF_KIND, /* in a stage, and binding points */
    GLSL_MAX_COUNTERS = 4096,                      /* in a stage, and in a buffer */
    GLSL_MAX_STORAGE_WORDS = 1 << 25,              /* as a block declares them */
    GLSL_MAX_OUTPUT_RESOURCES = 512, /* more than a program can have of images, storage blocks and colours */
    GLSL_MAX_BLOCK_WORDS = 16384,
    GLSL_MAX_UNIFORM_LOCATIONS = STAGE_COUNT * GLSL_MAX_UNIFORM_COMPONENTS,
    GLSL_MAX_SUBROUTINES = 256, /* in a stage */
    GLSL_MAX_SUBROUTINE_LOCATIONS = MAX_SUBROUTINE_LOCATIONS,
    GLSL_MAX_BLOCK_BINDINGS = 120,
    GLSL_MAX_TEXTURE_UNITS = STAGE_COUNT * MAX_TEXTURE_IMAGES,
    GLSL_MAX_IMAGE_UNITS = 256, /* a shader names its unit in a byte */
    GLSL_MAX_COMBINED_COMPONENTS =
        GLSL_MAX_UNIFORM_COMPONENTS + GLSL_MAX_UNIFORM_BLOCKS * GLSL_MAX_BLOCK_WORDS,
    GLSL_MIN_TEXEL_OFFSET = -32,
    GLSL_MAX_TEXEL_OFFSET = 31,
    GLSL_MAX_VARYING_COMPONENTS = VARYING_COUNT - VARYING_GENERIC,
    GLSL_MAX_CONTROL_COMPONENTS = (MAX_PATCH_VERTICES + 1) * GLSL_MAX_VARYING_COMPONENTS, /* of one patch */
    GLSL_MAX_FEEDBACK_BUFFERS = MAX_STREAM_BUFFERS,

    GLSL_MAX_INTERLEAVED_COMPONENTS = MAX_STREAM_STRIDE,
    GLSL_MAX_SEPARATE_COMPONENTS = MAX_STREAMED_WORDS / GLSL_MAX_FEEDBACK_BUFFERS,
};

/* Whether a context compiles shaders whose #version has that number. */
bool glsl_has_version(const struct offer *offer, unsigned number);

/* A unit is a compiled shader. It never changes, so programs and threads may share it. */
struct glsl_unit;

/* Returns a unit even for a shader with errors, and NULL only when memory runs out. The text has no NUL. */
struct glsl_unit *glsl_compile(const char *text, size_t length, enum stage stage, const struct offer *offer);

/* This is a SPIR-V module, with the choices of glSpecializeShader. */
struct glsl_module {
    const uint32_t *words;
    size_t word_count;
    const char *entry_point;
    const uint32_t *constant_ids, *constant_values;
    size_t constant_count;
};

enum { GLSL_SPIRV_EXTENSION_COUNT = 7 };

/* Returns the name of an extension of SPIR-V that modules may use, or NULL past the last. */
const char *glsl_spirv_extension(unsigned index);
/* Puts `size` bytes into this machine's order, and tells whether they start like a module. */
bool glsl_module_adopt(uint32_t *words, size_t size);
/* This is glsl_compile() for a module that has been adopted. The unit keeps a copy of all that it needs. */
struct glsl_unit *glsl_specialize(const struct glsl_module *module, enum stage stage,
                                  const struct offer *offer);
/* Tells whether the unit failed because its module lacks the entry point or one of the constants. */
bool glsl_unit_lacks_requested(const struct glsl_unit *unit);

/* These three take NULL too. */
bool glsl_unit_compiled(const struct glsl_unit *unit);
const char *glsl_unit_log(const struct glsl_unit *unit);
void glsl_unit_release(struct glsl_unit *unit);

/* This tells where a variable lies in a buffer, in words. A stride that does not apply is 0. */
struct glsl_member {
    uint32_t block; /* in the list of its kind of block; of an array of blocks, the first */
    uint32_t offset, array_stride, matrix_stride;
    /* These are of the storage block's member that holds it. The length is 0 if the buffer decides it. */
    uint32_t top_level_length, top_level_stride;
    bool row_major;
};

/*
 * A resource is a variable or a subroutine that the application can ask about (OpenGL 4.6, section 7.3.1). A
 * struct has one for each member, and an array of structs or of arrays has one for each element.
 */
struct glsl_resource {
    const char *name;             /* of an array, without "[0]" */
    const struct glsl_type *type; /* of an array, its element */
    uint32_t length;              /* 0 if it is no array, or an unsized one */
    int32_t location;             /* of the first element, or -1 */
    uint32_t word;                /* where a uniform with a location starts in glsl_program.values */
    uint8_t stages;               /* a bit for each enum stage that uses it */
    bool unsized;                 /* An array ends where its buffer does. */
    bool second_source;           /* An output has the index 1. */
    bool per_patch;
    const struct glsl_member *member; /* NULL unless it lies in a buffer */
    const uint32_t *compatible;       /* the subroutines that a subroutine uniform can name */
    uint32_t compatible_count;
    uint8_t component;       /* of an input or an output, within its location */
    uint8_t location_stride; /* of an input or an output, from one element to the next */
};

struct glsl_resource_list {
    struct glsl_resource *items;
    size_t count, capacity;
};

/*
 * A block is what a program has in one buffer: a uniform or storage block, the atomic counters of a binding
 * point, or the varyings that go to a transform feedback buffer. Each element of an array of blocks is one.
 */
struct glsl_block {
    const char *name; /* NULL for counters and for transform feedback */
    uint32_t element; /* within its array of blocks */
    uint32_t size;    /* in words */
    uint8_t stages;   /* a bit for each enum stage that uses it */
    uint8_t binding;  /* for the layer that binds buffers; it may change at any time */
};

struct glsl_block_list {
    struct glsl_block *items;
    size_t count, capacity;
};

enum block_kind { BLOCK_OF_UNIFORMS, BLOCK_OF_STORAGE, BLOCK_OF_COUNTERS };

struct glsl_block_use {
    uint32_t index; /* in the program's list of that kind */
    uint8_t kind;   /* enum block_kind */
    bool written;
};

/* This is one stage, with the tables that lead from its own numbers for resources to those of its program. */
struct glsl_stage {
    struct shader shader;
    unsigned sampler_count;
    uint32_t sampler_words[MAX_TEXTURE_IMAGES]; /* where each sampler's unit is in glsl_program.values */
    uint32_t image_words[MAX_STAGE_IMAGES];
    unsigned block_count;
    struct glsl_block_use blocks[MAX_STAGE_BUFFERS]; /* its BANK_BLOCKS */
    struct glsl_resource_list subroutines; /* by index; one that no subroutine has is without a name */
    struct glsl_resource_list subroutine_uniforms;
    uint32_t subroutine_location_count;
};

/*
 * This is what transform feedback captures from each vertex. It is all zero if the program captures nothing.
 */
struct glsl_feedback {
    unsigned buffers; /* a bit for each that takes any word */
    struct stream_layout layouts[GLSL_MAX_FEEDBACK_BUFFERS];
};

struct glsl_binding {
    char *name;
    unsigned location;
    bool second_source; /* An output has the index 1. */
};

struct glsl_binding_list {
    struct glsl_binding *items;
    size_t count, capacity;
};

/* These are the varyings that transform feedback is to capture. */
struct glsl_capture_list {
    char **names;
    size_t count;
    bool separate; /* each goes to a buffer of its own */
};

/* Returns N for the name gl_SkipComponentsN, 0 for gl_NextBuffer, and -1 for any other. */
int glsl_capture_spacer(const char *name);

struct glsl_link_request {
    struct glsl_unit *const *units; /* NULL for a shader that was never compiled */
    size_t unit_count;
    struct glsl_binding_list attributes, outputs;
    struct glsl_capture_list captures;
    bool separable;
    bool from_binary; /* The bindings are those that an earlier link ended with. */
    const struct offer *offer;
};

struct glsl_program {
    atomic_uint references;
    atomic_uint active_feedbacks; /* the API's count of the transform feedback objects that use it */
    bool linked;
    char *log;                              /* or NULL */
    struct glsl_stage *stages[STAGE_COUNT]; /* NULL for fixed function */
    unsigned stage_set;                     /* a bit for each of those that it has */
    struct glsl_resource_list uniforms, buffer_variables, captures;
    struct glsl_resource_list inputs, outputs; /* of its first and of its last stage */
    struct glsl_block_list blocks;             /* of uniforms */
    struct glsl_block_list storage_blocks, counter_buffers, feedback_buffers;
    struct glsl_feedback feedback;

    /* This is the uniform that each location belongs to, or NULL. One that is not active has no type. */
    const struct glsl_resource **locations;
    uint32_t location_count;
    /*
     * These words are the BANK_UNIFORMS of its stages: floats, integers, and 0 or 1 for booleans, without
     * padding.
     */
    uint32_t *values;

    struct arena arena;
    /* This would make the program again, with the same locations. It retains its units. */
    struct glsl_link_request recipe;
};

static inline struct glsl_block_list *glsl_blocks_of_kind(struct glsl_program *program, enum block_kind kind)
{
    return kind == BLOCK_OF_UNIFORMS  ? &program->blocks
           : kind == BLOCK_OF_STORAGE ? &program->storage_blocks
                                      : &program->counter_buffers;
}

/* A program that fails to link has only a log. This returns NULL when memory runs out. */
struct glsl_program *glsl_link(const struct glsl_link_request *request);
/* Makes a program that has failed to link, with that log. It too returns NULL when memory runs out. */
struct glsl_program *glsl_program_refuse(const char *log);
/* Returns false when memory runs out. */
bool glsl_program_add_log(struct glsl_program *program, const char *text);
bool glsl_program_is_spirv(const struct glsl_program *program);
void glsl_program_retain(struct glsl_program *program);
void glsl_program_release(struct glsl_program *program); /* both take NULL too */

enum { GLSL_BINARY_FORMAT = 0x7E55 }; /* a GLenum that Khronos has given to nobody */

/* Returns the size of a linked program's binary, and writes it unless `binary` is NULL. */
size_t glsl_binary_save(const struct glsl_program *program, void *binary);
/* This takes any bytes, and returns what glsl_link() does. */
struct glsl_program *glsl_binary_load(const void *binary, size_t size, const struct offer *offer);

/*
 * Returns why the outputs of one program's stage do not match the inputs of another's exactly, as OpenGL ES
 * demands, or NULL if they do.
 */
const char *glsl_interface_mismatch(const struct glsl_stage *producer, const struct glsl_stage *consumer);

/*
 * Reads the "[N]" at `*name`, and moves past it. It returns UINT32_MAX if there is none, or N has a leading
 * zero.
 */
uint32_t glsl_read_subscript(const char **name);
