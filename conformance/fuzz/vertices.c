/* Client arrays all lie in one block, and draws stay within it once a script has named it. */
#include "fuzz/client.h"

enum { MAX_RELATIVE_OFFSET = 2047 };
enum { MAX_STRIDE = 64, MAX_VERTICES = 768, MAX_INDEX = 255, MAX_COUNT = 600, MAX_DRAWS = 16 };

static char *block;

void client_forget_vertices(void)
{
    block = NULL;
}

void *client_vertices(GLsizei stride, double number)
{
    if (client_state(GL_ARRAY_BUFFER_BINDING))
        return (void *)whole(number);
    client_needs(stride <= MAX_STRIDE);
    if (!block)
        block = client_lasting((MAX_VERTICES + MAX_INDEX + 2) * MAX_STRIDE + MAX_RELATIVE_OFFSET);
    return block ? block + (whole(number) & (MAX_STRIDE - 1)) : NULL;
}

void client_reads_vertices(double first, double count)
{
    client_needs(count <= MAX_COUNT && (!block || (first >= 0 && first + count <= MAX_VERTICES)));
}

void *client_indices(GLsizei count, GLenum type, double number)
{
    client_needs(count <= MAX_COUNT);
    if (client_state(GL_ELEMENT_ARRAY_BUFFER_BINDING)) {
        client_needs(!block || type == GL_UNSIGNED_BYTE);
        return (void *)whole(number);
    }
    int size = type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : 4;
    uint8_t *indices = client_bytes((double)count * size, number);
    for (int i = 0; block && indices && count > 0 && i < count * size; i++)
        indices[i] = i % size ? 0 : indices[i];
    return indices;
}

GLint *client_small_integers(GLsizei count, double number)
{
    client_needs(count <= MAX_DRAWS);
    GLint *values = client_bytes(4.0 * count, number);
    for (int i = 0; values && i < count; i++)
        values[i] &= 15;
    return values;
}

const void *const *client_index_lists(const GLsizei *counts, GLenum type, GLsizei count, double number)
{
    const void **lists = client_bytes((double)sizeof(void *) * count, number);
    for (int i = 0; lists && i < count; i++)
        lists[i] = client_indices(counts[i], type, number + i);
    return lists;
}

void DrawRect(void)
{
    const void *corners = client_vertices(0, 0);
    if (!client_agrees())
        return;
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 8);
}

/* One shape lies within the view, and the next must be clipped. */
void DrawShapes(GLenum mode)
{
    static const float corners[][4] = {{-0.9f, -0.8f, 0, 1}, {0.7f, -0.9f, 0.5f, 1}, {0.8f, 0.9f, -0.5f, 1},
                                       {-1, 1, 0, 2},        {-9, 0, 3, 1},          {0, 0.1f, 0, 1},
                                       {1e6f, 3, -2, 0.5f},  {0, -1, 0, -1}};
    glBegin(mode);
    for (int i = 0; i < 8; i++) {
        glColor4fv(corners[i]);
        glTexCoord4fv(corners[i]);
        glVertex4fv(corners[i]);
    }
    glEnd();
}

void client_binds_small_commands(GLenum target, double number)
{
    const bool draws = target == GL_DRAW_INDIRECT_BUFFER;
    GLint *words = client_small_integers(MAX_DRAWS, number);
    for (int i = 0; !draws && words && i < MAX_DRAWS; i++)
        words[i] &= 7;
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, MAX_DRAWS * sizeof(GLint), words, GL_STATIC_DRAW);
    GLint bound = client_state(draws ? GL_DRAW_INDIRECT_BUFFER_BINDING : GL_DISPATCH_INDIRECT_BUFFER_BINDING);
    client_needs(buffer && bound == (GLint)buffer);
}

void *client_indirect(double number)
{
    client_reads_vertices(-1, 0);
    client_binds_small_commands(GL_DRAW_INDIRECT_BUFFER, number);
    return (void *)whole(number);
}
