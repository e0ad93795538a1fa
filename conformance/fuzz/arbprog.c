/* Loads the input as a vertex program and as a fragment program, and draws with it if it is one. */
#include "fuzz/stage.h"

static void try_target(GLenum target, const uint8_t *text, size_t size)
{
    glBindProgramARB(target, 1);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, size, text);
    GLint position = 0;
    glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB, &position);
    assert_true(position >= -1 && position <= (GLint)size);
    if (position == -1) {
        glProgramLocalParameter4fARB(target, 0, 0.5f, -3, 1e30f, 2);
        glEnable(target);
        stage_draw();
        glDisable(target);
    }
    glDeleteProgramsARB(1, &(GLuint){1});
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    stage_open(false);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_target(GL_VERTEX_PROGRAM_ARB, data, size);
    try_target(GL_FRAGMENT_PROGRAM_ARB, data, size);
    return 0;
}
