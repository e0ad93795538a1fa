/*
 * These are GLSL's types. A value of any type is a flat run of words without padding, with matrices column by
 * column. A component of 64 bits is two words, the low one first; every other component is one.
 */
#pragma once

#include "base/util.h"

struct function;
struct phase;

enum glsl_base {
    GLSL_FLOAT,
    GLSL_INT,
    GLSL_UINT,
    GLSL_DOUBLE,
    GLSL_INT64,
    GLSL_UINT64,
    GLSL_BOOL,
    GLSL_SAMPLER, /* from here to GLSL_SUBROUTINE, opaque: the value is one word that names something */
    GLSL_IMAGE,
    GLSL_ATOMIC_UINT,
    GLSL_SUBROUTINE,
    GLSL_VOID,
    GLSL_STRUCT,
    GLSL_ARRAY
};

/* These are sets of bases, for glsl_type.contents. */
enum {
    GLSL_64BIT_BASES = BIT(GLSL_DOUBLE) | BIT(GLSL_INT64) | BIT(GLSL_UINT64),
    GLSL_INTEGER_BASES = BIT(GLSL_INT) | BIT(GLSL_UINT) | BIT(GLSL_INT64) | BIT(GLSL_UINT64),
    GLSL_OPAQUE_BASES = BIT(GLSL_SAMPLER) | BIT(GLSL_IMAGE) | BIT(GLSL_ATOMIC_UINT) | BIT(GLSL_SUBROUTINE),
};

enum precision { PRECISION_NONE, PRECISION_LOW, PRECISION_MEDIUM, PRECISION_HIGH };

struct glsl_field {
    const char *name;
    const struct glsl_type *type;
    uint32_t offset;
    uint8_t precision;   /* enum precision */
    bool row_major;      /* for a member of a uniform block, the matrices within it */
    uint16_t qualifiers; /* for a member of a storage block, its enum qualifier and its block's */
};

struct glsl_type {
    const char *name;
    uint8_t base;          /* enum glsl_base */
    uint8_t rows, columns; /* 0 for structs and arrays */
    uint8_t nesting;       /* of structs and arrays */
    uint16_t contents;     /* a bit for each enum glsl_base within it, its own included */
    uint8_t target;        /* the enum sampler_target of a sampler or an image */
    uint8_t sampled;       /* the enum glsl_base of what a sampler or an image gives */
    bool shadow;
    bool block;      /* a struct that stands for a block */
    uint32_t size;   /* in words; see type_components() */
    uint32_t length; /* the number of fields or elements; 0 for an unsized array */
    const struct glsl_type *element;
    const struct glsl_field *fields;
    const struct function *dispatcher; /* of a subroutine type: what a call through it goes to */
};

enum { SAMPLER_TYPE_COUNT = 41, IMAGE_TYPE_COUNT = 33 };

extern const struct glsl_type type_void, type_atomic_uint;
extern const struct glsl_type type_vectors[GLSL_BOOL + 1][4]; /* by base, and rows - 1 */
extern const struct glsl_type type_matrices[2][3]
                                           [3]; /* of floats and of doubles, by columns - 2 and rows - 2 */
extern const struct glsl_type type_samplers[SAMPLER_TYPE_COUNT];
extern const struct glsl_type type_images[IMAGE_TYPE_COUNT];

#define TYPE_VEC(rows) (&type_vectors[GLSL_FLOAT][(rows)-1])
#define TYPE_MAT(size) (&type_matrices[0][(size)-2][(size)-2])
#define TYPE_FLOAT TYPE_VEC(1)
#define TYPE_INT (&type_vectors[GLSL_INT][0])
#define TYPE_UINT (&type_vectors[GLSL_UINT][0])
#define TYPE_DOUBLE (&type_vectors[GLSL_DOUBLE][0])
#define TYPE_BOOL (&type_vectors[GLSL_BOOL][0])

/* Returns the type of a scalar, a vector or a matrix. */
const struct glsl_type *type_basic(enum glsl_base base, unsigned rows, unsigned columns);
/* A length of 0 makes an unsized array. */
const struct glsl_type *type_array(struct phase *phase, const struct glsl_type *element, uint32_t length);
/* Makes the type that a `subroutine' declaration names. Two of them are equal if their names are. */
const struct glsl_type *type_subroutine(struct phase *phase, const char *name,
                                        const struct function *dispatcher);
/* Returns the built-in type that a keyword names, or NULL. */
const struct glsl_type *type_named(const char *name);
/* Structs of different shaders are equal if their names and members are. */
bool type_equal(const struct glsl_type *a, const struct glsl_type *b);
/* Tells whether two structs have members of the same names and types, in the same order. */
bool type_members_equal(const struct glsl_type *a, const struct glsl_type *b);
/* Returns the member whose name is the first `length` bytes of `name`, or NULL. */
const struct glsl_field *type_find_field(const struct glsl_type *type, const char *name, size_t length);
/* Returns the member that holds the word at `offset` of a struct. */
const struct glsl_field *type_field_at(const struct glsl_type *type, uint32_t offset);
/* Returns the type of an element, a member, a column or a component, or NULL if there is no such part. */
const struct glsl_type *type_part(const struct glsl_type *type, size_t index);
/* Returns how many locations a uniform of this type takes. */
uint32_t type_location_count(const struct glsl_type *type);
/* Returns the base type of the word at `offset` within a value. */
enum glsl_base type_word_base(const struct glsl_type *type, uint32_t offset);

/* Returns how many words a component takes. */
/* In a transform feedback buffer, whatever holds a 64-bit value starts at an even word, and ends before one.
 */
uint64_t type_captured_words(const struct glsl_type *type);

static inline unsigned base_words(enum glsl_base base)
{
    return BIT(base) & GLSL_64BIT_BASES ? 2 : 1;
}

/* Returns the base of 32 bits that is of the same kind. */
static inline enum glsl_base base_narrowed(enum glsl_base base)
{
    return BIT(base) & GLSL_64BIT_BASES ? base - GLSL_DOUBLE + GLSL_FLOAT : base;
}

/* Returns the number of components of a scalar, a vector or a matrix, and 0 for a struct or an array. */
static inline unsigned type_components(const struct glsl_type *type)
{
    return type->rows * type->columns;
}

static inline bool type_is_basic(const struct glsl_type *type)
{
    return type->base <= GLSL_BOOL;
}

static inline bool type_is_numeric(const struct glsl_type *type)
{
    return type->base <= GLSL_UINT64;
}

static inline bool type_is_integer(const struct glsl_type *type)
{
    return BIT(type->base) & GLSL_INTEGER_BASES;
}

static inline bool type_is_floating(const struct glsl_type *type)
{
    return type->base == GLSL_FLOAT || type->base == GLSL_DOUBLE;
}

static inline bool type_is_64bit(const struct glsl_type *type)
{
    return BIT(type->base) & GLSL_64BIT_BASES;
}

static inline bool type_is_opaque(const struct glsl_type *type)
{
    return BIT(type->base) & GLSL_OPAQUE_BASES;
}

static inline bool type_is_scalar(const struct glsl_type *type)
{
    return type_is_basic(type) && type_components(type) == 1;
}

static inline bool type_is_matrix(const struct glsl_type *type)
{
    return type->columns > 1;
}

static inline bool type_is_array(const struct glsl_type *type)
{
    return type->base == GLSL_ARRAY;
}

static inline bool type_is_unsized(const struct glsl_type *type)
{
    return type_is_array(type) && !type->size;
}

static inline bool type_contains(const struct glsl_type *type, enum glsl_base base)
{
    return type->contents & BIT(base);
}

static inline bool type_contains_64bit(const struct glsl_type *type)
{
    return type->contents & GLSL_64BIT_BASES;
}

static inline bool type_contains_opaque(const struct glsl_type *type)
{
    return type->contents & GLSL_OPAQUE_BASES;
}

static inline const struct glsl_type *type_without_array(const struct glsl_type *type)
{
    return type_is_array(type) ? type->element : type;
}

static inline const struct glsl_type *type_without_arrays(const struct glsl_type *type)
{
    while (type_is_array(type))
        type = type->element;
    return type;
}

/* Returns how many blocks there are in a block, or in an array of them with any number of dimensions. */
static inline uint32_t type_block_count(const struct glsl_type *type)
{
    return type->size / type_without_arrays(type)->size;
}

/* Tells whether it is an image or an array of them. */
static inline bool type_is_images(const struct glsl_type *type)
{
    return type_without_arrays(type)->base == GLSL_IMAGE;
}
