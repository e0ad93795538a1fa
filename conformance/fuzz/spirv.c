/*
 * Specializes SPIR-V modules, links them, and draws or dispatches. Each magic number starts a module, whose
 * stage is that of its first entry point. With bytes after the last whole word, a constant is specialized.
 */
#include <spirv/unified1/spirv.h>
#include <string.h>

#include "base/util.h"
#include "fuzz/stage.h"
#include "support/random.h"

enum { HEADER_WORDS = 5, MAX_WORDS = 1 << 14 };

struct words {
    uint32_t at[MAX_WORDS];
    size_t count;
};

static struct words *read_words(const uint8_t *data, size_t size)
{
    static struct words words;
    words.count = MIN(size / sizeof(uint32_t), MAX_WORDS);
    memcpy(words.at, data, words.count * sizeof(uint32_t));
    return &words;
}

/* A header counts as an instruction. */
static size_t length_at(const struct words *words, size_t at)
{
    size_t length = words->at[at] == SpvMagicNumber ? HEADER_WORDS : words->at[at] >> SpvWordCountShift;
    return CLAMP(length, 1, words->count - at);
}

static GLenum stage_of(const struct words *words, size_t at, size_t end)
{
    static const GLenum stages[] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                                    GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    for (; at + 1 < end; at += length_at(words, at))
        if ((words->at[at] & SpvOpCodeMask) == SpvOpEntryPoint)
            return stages[words->at[at + 1] % ARRAY_SIZE(stages)];
    return GL_VERTEX_SHADER;
}

/* Returns true if the module is valid. */
static bool attach(GLuint program, GLenum stage, const uint32_t *module, size_t count, unsigned constants)
{
    GLuint shader = glCreateShader(stage);
    glGetError();
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module, (GLsizei)(count * sizeof(*module)));
    glSpecializeShader(shader, "main", constants > 0, &(GLuint){0},
                       &(GLuint){UINT32_MAX / (constants * 64 + 1)});
    GLint compiled = GL_FALSE, log_length = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderiv(shader, GL_INFO_LOG_LENGTH, &log_length);
    assert_true(compiled || log_length > 1 || glGetError() != GL_NO_ERROR);
    if (compiled)
        glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    stage_open(false);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, 200, (uint8_t[200]){3}, GL_DYNAMIC_COPY);
    for (GLuint binding = 0; binding < 4; binding++) {
        glBindBufferBase(GL_UNIFORM_BUFFER, binding, buffer);
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer);
        glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, binding, buffer);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct words *words = read_words(data, size);
    GLuint program = glCreateProgram();
    bool attached = false;
    for (size_t start = 0, end = 1; start < words->count; start = end++) {
        while (end < words->count && words->at[end] != SpvMagicNumber)
            end++;
        attached |= attach(program, stage_of(words, start, end), words->at + start, end - start,
                           size % sizeof(uint32_t));
    }
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked && attached) {
        glUseProgram(program);
        glDispatchCompute(1, 1, 1);
        stage_draw();
        glUseProgram(0);
    }
    glDeleteProgram(program);
    return 0;
}

/* Picks any instruction, or with `like` one that has its length and maybe its opcode. */
static size_t pick_instruction(const struct words *words, uint64_t *seed, const uint32_t *like)
{
    uint32_t compared = !like ? 0 : random_below(seed, 2) ? UINT32_MAX : ~SpvOpCodeMask, seen = 0;
    size_t chosen = 0;
    for (size_t at = 0; at < words->count; at += length_at(words, at))
        if ((!like || !((words->at[at] ^ *like) & compared)) && random_below(seed, ++seen) == 0)
            chosen = at;
    return chosen;
}

static void splice(struct words *words, size_t at, size_t removed, const uint32_t *added, size_t count)
{
    uint32_t copy[32];
    if (count > ARRAY_SIZE(copy) || words->count + count > MAX_WORDS)
        return;
    memcpy(copy, added, count * sizeof(*copy));
    memmove(words->at + at + count, words->at + at + removed, (words->count - at - removed) * sizeof(*copy));
    memcpy(words->at + at, copy, count * sizeof(*copy));
    words->count += count - removed;
}

/* Changing bytes alone mostly breaks the chain of instructions, so this trades words between like ones. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned number)
{
    static const uint32_t extremes[] = {0,    1,     2,       3,         4,        64,
                                        1024, 65535, 1 << 20, INT32_MAX, 1u << 31, UINT32_MAX};
    uint64_t seed = number;
    struct words *words = read_words(data, size);
    if (!words->count || random_below(&seed, 8) == 0)
        return LLVMFuzzerMutate(data, size, max_size);
    size_t at = pick_instruction(words, &seed, NULL), length = length_at(words, at);
    size_t other = pick_instruction(words, &seed, &words->at[at]), place = random_below(&seed, length);
    switch (random_below(&seed, 8)) {
    case 0:
        splice(words, at, length, words->at, 0);
        break;
    case 1:
        splice(words, pick_instruction(words, &seed, NULL), 0, words->at + at, length);
        break;
    case 2:
        words->at[at + place] += random_between(&seed, -4, 4);
        break;
    case 3:
        words->at[at + length - 1] = extremes[random_below(&seed, ARRAY_SIZE(extremes))];
        break;
    default:
        words->at[at + place] = words->at[MIN(other + place, words->count - 1)];
    }
    size = MIN(words->count * sizeof(uint32_t), max_size);
    memcpy(data, words->at, size);
    return size;
}
