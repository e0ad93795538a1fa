/* What several scenes are made of. */
#include <err.h>
#include <math.h>
#include <stdlib.h>

#include "scenes.h"

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        errx(EXIT_FAILURE, "out of memory");
    return memory;
}

float random_between(float low, float high)
{
    return low + (high - low) * (float)drand48();
}

void random_color(uint8_t color[4], uint8_t alpha)
{
    for (int i = 0; i < 3; i++)
        color[i] = (uint8_t)random_between(64, 255);
    color[3] = alpha;
}

static void move_to_buffer(GLenum target, void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    free(data);
}

void use_vertices(struct vertex *vertices, size_t count)
{
    move_to_buffer(GL_ARRAY_BUFFER, vertices, count * sizeof(*vertices));
    glVertexPointer(3, GL_FLOAT, sizeof(*vertices), (void *)offsetof(struct vertex, position));
    glNormalPointer(GL_FLOAT, sizeof(*vertices), (void *)offsetof(struct vertex, normal));
    glTexCoordPointer(2, GL_FLOAT, sizeof(*vertices), (void *)offsetof(struct vertex, texcoord));
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*vertices), (void *)offsetof(struct vertex, color));
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

void put_quad(struct vertex *corners, float x, float y, float radius, float angle)
{
    for (int i = 0; i < 4; i++) {
        float turn = angle + i * (float)M_PI_2;
        corners[i] = (struct vertex){
            .position = {x + radius * cosf(turn), y + radius * sinf(turn)},
            .normal = {0, 0, 1},
            .texcoord = {i == 1 || i == 2, i >= 2},
        };
        random_color(corners[i].color, 160);
    }
}

uint8_t *make_image(int width, int height)
{
    uint8_t *image = allocate((size_t)width * height, 4), *byte = image;
    float phase = random_between(0, 6);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            for (int channel = 0; channel < 4; channel++)
                *byte++ =
                    (uint8_t)(150 + 100 * sinf(phase + (x * (channel + 1) + y * (4 - channel)) * 0.02f));
    return image;
}

GLuint make_texture(int width, int height, GLenum min_filter)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, min_filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, min_filter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, min_filter != GL_NEAREST && min_filter != GL_LINEAR);
    uint8_t *image = make_image(width, height);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, image);
    free(image);
    glEnable(GL_TEXTURE_2D);
    return texture;
}

static size_t sheet_cells(int triangles)
{
    return (size_t)ceil(sqrt(triangles / 2.0));
}

void prepare_sheet(int triangles)
{
    size_t cells = sheet_cells(triangles), side = cells + 1;
    struct vertex *vertices = allocate(side * side, sizeof(*vertices));
    GLuint *indices = allocate(cells * cells * 6, sizeof(*indices)), *index = indices;
    for (size_t row = 0; row < side; row++) {
        for (size_t column = 0; column < side; column++) {
            float x = 2.0f * column / cells - 1, y = 2.0f * row / cells - 1;
            size_t here = row * side + column;
            vertices[here] = (struct vertex){
                .position = {x, y, 0.05f * sinf(9 * x) * sinf(9 * y)},
                .normal = {-0.45f * cosf(9 * x) * sinf(9 * y), -0.45f * sinf(9 * x) * cosf(9 * y), 1},
                .color = {(uint8_t)(150 + 100 * x), (uint8_t)(150 + 100 * y), 150, 255},
            };
            const size_t corners[] = {0, 1, side, side, 1, side + 1};
            for (int i = 0; i < 6 && row < cells && column < cells; i++)
                *index++ = here + corners[i];
        }
    }
    use_vertices(vertices, side * side);
    move_to_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, (index - indices) * sizeof(*indices));

    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.16, 0.16, -0.09, 0.09, 0.3, 20);
    glMatrixMode(GL_MODELVIEW);
    glLightfv(GL_LIGHT0, GL_POSITION, (const float[]){1, 2, 3, 0});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (const float[]){0.5f, 0.5f, 0.5f, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 30);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_NORMALIZE);
    glEnable(GL_DEPTH_TEST);
}

void draw_sheet(int triangles, int frame)
{
    clear_all();
    glLoadIdentity();
    glTranslatef(0, 0.1f, -3.2f);
    glRotatef(-40, 1, 0, 0);
    glRotatef(frame % 8 + 5, 0, 0, 1);
    glDrawElements(GL_TRIANGLES, sheet_cells(triangles) * sheet_cells(triangles) * 6, GL_UNSIGNED_INT, NULL);
}

void clear_all(void)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

GLuint use_program(const struct shader_text *shaders, size_t count)
{
    GLuint program = glCreateProgram();
    for (size_t i = 0; i < count; i++) {
        GLuint shader = glCreateShader(shaders[i].stage);
        glShaderSource(shader, 1, &shaders[i].text, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    if (glGetError())
        errx(EXIT_FAILURE, "the driver does not take the scene's shaders");
    return program;
}
