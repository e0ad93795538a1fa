/* This is a parsed program, which no other folder sees. */
#pragma once

#include "arbprog/arbprog.h"

enum { MAX_TEMPORARIES = 4096, MAX_PARAMETERS = 4096, MAX_ADDRESS_REGISTERS = 4 };

enum opcode_trait {
    IN_VERTEX = BIT(ARB_VERTEX),
    IN_FRAGMENT = BIT(ARB_FRAGMENT),
    IN_BOTH = IN_VERTEX | IN_FRAGMENT,
    SCALAR_SOURCES = BIT(2),
    SAMPLES = BIT(3),
};

/* clang-format off */
/* Each row is X(name, number of sources, enum opcode_trait). */
#define ARB_OPCODES(X) \
    X(ABS, 1, IN_BOTH) \
    X(ADD, 2, IN_BOTH) \
    X(ARL, 1, IN_VERTEX | SCALAR_SOURCES) \
    X(CMP, 3, IN_FRAGMENT) \
    X(COS, 1, IN_FRAGMENT | SCALAR_SOURCES) \
    X(DP3, 2, IN_BOTH) \
    X(DP4, 2, IN_BOTH) \
    X(DPH, 2, IN_BOTH) \
    X(DST, 2, IN_BOTH) \
    X(EX2, 1, IN_BOTH | SCALAR_SOURCES) \
    X(EXP, 1, IN_VERTEX | SCALAR_SOURCES) \
    X(FLR, 1, IN_BOTH) \
    X(FRC, 1, IN_BOTH) \
    X(KIL, 1, IN_FRAGMENT) \
    X(LG2, 1, IN_BOTH | SCALAR_SOURCES) \
    X(LIT, 1, IN_BOTH) \
    X(LOG, 1, IN_VERTEX | SCALAR_SOURCES) \
    X(LRP, 3, IN_FRAGMENT) \
    X(MAD, 3, IN_BOTH) \
    X(MAX, 2, IN_BOTH) \
    X(MIN, 2, IN_BOTH) \
    X(MOV, 1, IN_BOTH) \
    X(MUL, 2, IN_BOTH) \
    X(POW, 2, IN_BOTH | SCALAR_SOURCES) \
    X(RCP, 1, IN_BOTH | SCALAR_SOURCES) \
    X(RSQ, 1, IN_BOTH | SCALAR_SOURCES) \
    X(SCS, 1, IN_FRAGMENT | SCALAR_SOURCES) \
    X(SGE, 2, IN_BOTH) \
    X(SIN, 1, IN_FRAGMENT | SCALAR_SOURCES) \
    X(SLT, 2, IN_BOTH) \
    X(SUB, 2, IN_BOTH) \
    X(SWZ, 1, IN_BOTH) \
    X(TEX, 1, IN_FRAGMENT | SAMPLES) \
    X(TXB, 1, IN_FRAGMENT | SAMPLES) \
    X(TXP, 1, IN_FRAGMENT | SAMPLES) \
    X(XPD, 2, IN_BOTH)

enum opcode {
#define ENUMERATE(name, sources, traits) OPCODE_##name,
    ARB_OPCODES(ENUMERATE)
#undef ENUMERATE
    OPCODE_COUNT
};
/* clang-format on */

enum arb_file { FILE_TEMPORARY, FILE_ADDRESS, FILE_INPUT, FILE_OUTPUT, FILE_PARAMETER };

/* A vertex program's inputs are enum attribute. A fragment program's are these. */
enum input {
    INPUT_COLOR = VARYING_COLOR / 4,
    INPUT_SECONDARY_COLOR = VARYING_SECONDARY_COLOR / 4,
    INPUT_FOG = VARYING_FOG / 4,
    INPUT_POSITION,
    INPUT_TEXCOORD = VARYING_TEXCOORD / 4,
};

/* A fragment program's colours are numbered from OUTPUT_COLOR by draw buffer. */
enum output {
    OUTPUT_COLOR = VARYING_COLOR / 4,
    OUTPUT_SECONDARY_COLOR = VARYING_SECONDARY_COLOR / 4,
    OUTPUT_BACK_COLOR = VARYING_BACK_COLOR / 4,
    OUTPUT_FOG = VARYING_FOG / 4,
    OUTPUT_TEXCOORD = VARYING_TEXCOORD / 4,
    OUTPUT_POSITION = OUTPUT_TEXCOORD + MAX_TEXTURE_COORDS,
    OUTPUT_POINT_SIZE,
    OUTPUT_DEPTH,
    OUTPUT_COUNT,
};

enum parameter_kind {
    PARAMETER_WORDS,
    PARAMETER_HALF_VECTOR,
    PARAMETER_SCENE_COLOR,
    PARAMETER_LIGHT_PRODUCT
};

/*
 * A parameter is a vector that is the same throughout a draw. Equal ones have equal bytes: there is no
 * padding.
 */
struct arb_parameter {
    uint8_t kind; /* enum parameter_kind */
    uint8_t bank;
    uint16_t uniforms; /* a bit for each word that is an offset into the bank, and not a constant */
    uint32_t words[4]; /* for the other kinds: the light, the side and the material property */
};

struct source {
    uint8_t file;       /* enum arb_file */
    uint8_t swizzle[4]; /* enum swizzle */
    uint8_t negated;    /* a bit for each component */
    uint16_t index;
    /*
     * With relative addressing, the array has `array_size` elements from `index` on, and the element is the
     * value of the register `address` plus `offset`.
     */
    uint16_t array_size, address;
    int16_t offset;
};

struct instruction {
    uint8_t opcode; /* enum opcode */
    uint8_t file;   /* of the destination */
    uint8_t write_mask;
    uint8_t texture_unit;
    uint16_t index;
    bool saturates;
    struct source sources[3];
};

enum option {
    OPTION_POSITION_INVARIANT = BIT(0),
    OPTION_DRAW_BUFFERS = BIT(1),
    OPTION_SHADOW = BIT(2),
    OPTION_ORIGIN_UPPER_LEFT = BIT(3),
    OPTION_INTEGER_CENTERS = BIT(4),
    OPTION_FASTEST = BIT(5),
    OPTION_NICEST = BIT(6),
};

struct arb_program {
    struct shader shader;
    enum arb_stage stage;
    unsigned options; /* enum option */
    unsigned usage[ARB_RESOURCE_COUNT];
    uint32_t outputs; /* a bit for each enum output that is written */
    struct instruction *instructions;
    struct arb_parameter *parameters;
};

struct opcode_info {
    char name[4];
    uint8_t sources;
    uint8_t traits; /* enum opcode_trait */
};

extern const struct opcode_info arb_opcodes[OPCODE_COUNT];

/* This is the `build` function of the program's struct shader. */
bool arb_lower(const struct shader *shader, struct shader_builder *s, struct ir_builder *b);
/* Returns the result of any instruction that neither samples nor discards. */
struct ir_vector arb_compute(struct ir_builder *b, enum opcode opcode, const struct ir_vector sources[3]);
