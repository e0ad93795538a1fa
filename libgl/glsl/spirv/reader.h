/*
 * The reader turns one entry point of a SPIR-V module into the trees that a GLSL shader would give. It
 * declares variables under names that tell their locations and bindings, so the linker needs no other way to
 * match them. See docs/spirv.md.
 */
#pragma once

#include "glsl/spirv/instruction.h"

enum { KEPT_DECORATIONS = SpvDecorationXfbStride + 1 }; /* No later one has a meaning here. */

struct decorations {
    uint64_t given; /* a bit for each SpvDecoration */
    uint32_t values[KEPT_DECORATIONS];
};

enum entry_kind {
    ENTRY_UNDEFINED,
    ENTRY_SET, /* of extended instructions */
    ENTRY_TYPE,
    ENTRY_VALUE,
    ENTRY_POINTER,
    ENTRY_HANDLE, /* a sampler or an image, which stands for the pointer that it was loaded from */
    ENTRY_TEXEL,  /* an OpImageTexelPointer */
    ENTRY_FUNCTION,
    ENTRY_LABEL,
};

/* These are the statements of one block of the tree. Its temporaries end with it. */
struct statement_scope {
    node_list statements;
    bool closed;
};

struct type_entry {
    const struct glsl_type *glsl; /* NULL for a pointer or a function */
    const struct entry **parts;   /* the types of the members, or the one of the elements or the pointee */
    uint32_t format;              /* of an image, or of those in an array: an SpvImageFormat */
    bool is_open;                 /* It ends in an array whose length its buffer decides. */
};

struct value_entry {
    struct node *node;
    const struct statement_scope *scope; /* NULL if it is good everywhere in its function */
    struct node *declaration; /* a block that holds only that, or NULL if the value is no temporary */
};

/* A pointer is kept as its path, and becomes a node only where it is used. */
struct pointer {
    struct pointer_root *root;
    const struct pointer *parent; /* NULL for the whole variable */
    struct value_entry *index;    /* into the parent */
    const struct entry *type;     /* of what it leads to */
    uint32_t depth;
};

/* A global is declared to the compiler when it is first needed. */
struct pointer_root {
    const struct entry *entry;
    const struct entry *type;
    SpvStorageClass storage;
    struct node *initializer;  /* or NULL */
    struct variable *variable; /* stays NULL for a block of built-in variables */
};

struct label_entry {
    const struct entry *function;
    uint32_t merge;                 /* where its OpSelectionMerge or OpLoopMerge is, or 0 */
    uint32_t reached, translated;   /* the last copy of the function in which it was */
    struct switch_section *section; /* if it starts a case */
};

/* An entry is what an id names. */
struct entry {
    uint32_t id;
    enum entry_kind kind;
    uint32_t offset; /* of the instruction that defines it, in words */
    uint32_t copy;   /* the number of the function copy that it is good in, or 0 if that is all */
    struct decorations *decorations; /* or NULL */
    LIST(struct decorations *) member_decorations;
    struct node *phi_variable; /* which the edges into an OpPhi's block assign */
    uint32_t phi_copy;
    union {
        bool is_standard_set;
        struct type_entry type;
        struct value_entry *value;
        const struct pointer *pointer;
        struct label_entry label;
        LIST(struct function_copy *) copies;
    };
};

/*
 * The tree has no pointers, so a function is translated once for each choice of the globals that its
 * arguments lead into. Only the indices that vary are passed.
 */
struct function_copy {
    const struct entry *entry;
    struct function *function;
    const struct pointer **bound; /* for each parameter, or NULL where the argument itself is passed */
    uint32_t argument_count;
};

enum { ENTRY_PAGE_SIZE = 1024, MAX_SPIRV_IDS = 1 << 22 };

struct spirv_reader {
    struct compiler *c;
    const struct glsl_module *module;
    uint32_t id_bound;
    struct entry ***pages;
    uint64_t work; /* words that have been read */

    struct spirv_instruction entry_point;
    unsigned entry_point_count;
    struct layout input_modes, output_modes;
    enum layout_id conventions; /* of the fragment's coordinates */
    bool captures;              /* It has the mode Xfb. */
    bool *specialized;          /* for each of the module's constants, whether it has been met */
    LIST(struct pointer_root *) globals;

    LIST(struct function_copy *) copies;
    uint32_t copy; /* the one in hand, from 1; 0 outside functions */
    struct statement_scope *prologue, *scope;
    struct flow_construct *construct;
};

static inline bool is_decorated(const struct decorations *decorations, SpvDecoration decoration)
{
    return decorations && decorations->given & BIT64(decoration);
}

static inline uint32_t decoration_value(const struct decorations *decorations, SpvDecoration decoration)
{
    return decorations ? decorations->values[decoration] : 0;
}

static inline const struct decorations *member_decorations(const struct entry *type, uint32_t member)
{
    return member < type->member_decorations.count ? type->member_decorations.items[member] : NULL;
}

static inline uint32_t instruction_end(const struct spirv_instruction *in)
{
    return in->at.line + 1 + in->count;
}

static inline bool entry_is_array(const struct entry *type)
{
    return type_is_array(type->type.glsl);
}

/* module.c. This tells whether the instruction has no effect on what the module does. */
bool spirv_is_remark(const struct spirv_instruction *in);

/* instruction.c */
struct spirv_instruction spirv_instruction_at(struct spirv_reader *r, uint32_t offset);
/* Returns the text that starts at an operand, and moves `index` past it. */
const char *spirv_string(const struct spirv_instruction *in, uint32_t *index);
/* Returns the entry of the id in an operand, defined or not. */
struct entry *spirv_entry(const struct spirv_instruction *in, uint32_t index);
/* The entry must be of that kind, and good in the function in hand. */
struct entry *spirv_entry_of_kind(const struct spirv_instruction *in, uint32_t index, enum entry_kind kind);
/* Defines the id in an operand, which must be new. */
struct entry *spirv_add_entry(const struct spirv_instruction *in, uint32_t index, enum entry_kind kind);
struct value_entry *spirv_value_create(const struct spirv_instruction *in, struct node *node);
struct node *spirv_value_node(const struct spirv_instruction *in, struct value_entry *value);
/* Returns a variable that lasts for the whole function, and starts as zero. */
struct node *spirv_lasting_variable(const struct spirv_instruction *in, const struct glsl_type *type);

/* types.c. These two return false for an opcode that is not theirs. */
bool spirv_read_type(const struct spirv_instruction *in);
bool spirv_read_constant(const struct spirv_instruction *in);
/* The type must be one of data, and no pointer or function. */
const struct entry *spirv_data_type(const struct spirv_instruction *in, uint32_t index);
/* Returns the type that a pointer type in an operand leads to, or NULL if the operand is another type. */
const struct entry *spirv_pointed_type(const struct spirv_instruction *in, uint32_t index);
/* Returns NULL unless the type has such a member, or has elements, columns or components. */
const struct entry *spirv_part_type(const struct entry *type, uint32_t member);
struct name *spirv_member_name(struct compiler *c, uint32_t member);

/* variables.c */
void spirv_read_variable(const struct spirv_instruction *in);
/* Declares a global, unless that has been done. */
void spirv_declare(const struct spirv_instruction *in, struct pointer_root *root);
/* Returns the type within all arrays, and counts those. */
const struct entry *spirv_innermost_type(const struct entry *type, uint32_t *array_count);
/* Tells whether the variable is a block, or an array of them. The tree has no value for such a whole. */
bool spirv_is_block(const struct pointer_root *root);
/* Returns the qualifiers that the decorations of a variable or of a member stand for. */
struct qualifiers spirv_qualifiers(const struct spirv_instruction *in, const struct pointer_root *root,
                                   const struct decorations *decorations);

/* builtins.c. `member` is UINT32_MAX for a variable that is built in itself. */
struct variable *spirv_builtin(const struct spirv_instruction *in, const struct pointer_root *root,
                               uint32_t member);

/* placement.c. This also gives a number that is the same for equal blocks of different modules. */
const struct glsl_placement *spirv_placement(const struct spirv_instruction *in, const struct entry *block,
                                             uint32_t *digest);

/* pointers.c */
bool spirv_memory_instruction(const struct spirv_instruction *in);
const struct pointer *spirv_pointer_create(const struct spirv_instruction *in, struct pointer_root *root);
const struct pointer *spirv_pointer_step(const struct spirv_instruction *in, const struct pointer *parent,
                                         struct value_entry *index);
struct node *spirv_pointer_node(const struct spirv_instruction *in, const struct pointer *pointer);
void spirv_pointer_store(const struct spirv_instruction *in, const struct pointer *pointer,
                         struct node *value);

/* functions.c */
/* Notes where a function's blocks are, and returns the offset behind it. */
uint32_t spirv_index_function(const struct spirv_instruction *in);
void spirv_call(const struct spirv_instruction *in);
/* Translates the entry point, and all that it calls. */
void spirv_read_functions(struct spirv_reader *r);

/* flow.c. This translates a function's blocks into the current scope, from the label in the instruction on.
 */
void spirv_read_blocks(const struct spirv_instruction *first_label);
