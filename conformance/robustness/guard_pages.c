/*
 * Sanitizers cannot see generated code. So the application's memory lies hard against a page that cannot be
 * touched, once at its start and once at its end, at sizes that fill no whole vector.
 */
#include "robustness/trial.h"

#include <string.h>

#include <GL/osmesa.h>

#include "support/guard.h"

enum { ROOM = 1 << 20, ROOM_COUNT = 3 };

static const int odd_sizes[] = {1, 2, 3, 5, 15, 17, 31, 33, 63, 67, 131};

static char *rooms[ROOM_COUNT];
static bool at_end;

static int map_rooms(UNUSED void **state)
{
    for (int i = 0; i < ROOM_COUNT; i++)
        rooms[i] = guarded_alloc(ROOM);
    return 0;
}

static void *guarded(int room, size_t size, int fill)
{
    assert_in_range(size, 1, ROOM);
    return memset(rooms[room] + (at_end ? ROOM - size : 0), fill, size);
}

static void draw_points_from(int count)
{
    static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT};
    GLuint samples = 0;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glDrawArrays(GL_POINTS, 0, count);
    for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
        GLubyte *indices = guarded(2, count << i, 0);
        for (int index = 0; index < count; index++)
            indices[index << i] = count - 1 - index;
        glDrawElements(GL_POINTS, count, types[i], indices);
    }
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 4 * count);
}

static void vertex_arrays(UNUSED void **state)
{
    static const struct {
        GLenum name;
        int size;
    } types[] = {{GL_BYTE, 1},       {GL_UNSIGNED_BYTE, 1}, {GL_SHORT, 2},        {GL_UNSIGNED_SHORT, 2},
                 {GL_HALF_FLOAT, 2}, {GL_INT, 4},           {GL_UNSIGNED_INT, 4}, {GL_FIXED, 4},
                 {GL_FLOAT, 4},      {GL_DOUBLE, 8}};
    GLuint program = build_program("attribute vec4 position, tint;\n"
                                   "void main() { gl_Position = position; gl_FrontColor = tint; }",
                                   NULL);
    const GLuint attributes[] = {0, glGetAttribLocation(program, "tint")};
    glEnableVertexAttribArray(attributes[0]);
    glEnableVertexAttribArray(attributes[1]);
    for (size_t i = 0; i < 4 * ARRAY_SIZE(types) * ARRAY_SIZE(odd_sizes); i++) {
        int components = 1 + i % 4, count = odd_sizes[i / 4 / ARRAY_SIZE(types)];
        size_t type = i / 4 % ARRAY_SIZE(types), size = components * types[type].size;
        /* The second array has gaps, and none after its last vertex. */
        glVertexAttribPointer(attributes[0], 2, GL_SHORT, GL_FALSE, 0, guarded(0, 4 * count, 0));
        glVertexAttribPointer(attributes[1], components, types[type].name, GL_TRUE, 0,
                              guarded(1, size * count, 1));
        draw_points_from(count);
        glVertexAttribPointer(attributes[1], components, types[type].name, GL_TRUE, size + 5,
                              guarded(1, (size + 5) * count - 5, 1));
        draw_points_from(count);
    }
}

static void images(UNUSED void **state)
{
    static const struct {
        GLenum format, type;
        int size;
    } layouts[] = {
        {GL_RGBA, GL_UNSIGNED_BYTE, 4},
        {GL_BGRA, GL_UNSIGNED_BYTE, 4},
        {GL_RGB, GL_UNSIGNED_BYTE, 3},
        {GL_BGR, GL_UNSIGNED_BYTE, 3},
        {GL_LUMINANCE, GL_UNSIGNED_BYTE, 1},
        {GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, 2},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},
        {GL_RGB, GL_UNSIGNED_SHORT, 6},
        {GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, 2},
        {GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 4},
    };
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    for (size_t i = 0; i < ARRAY_SIZE(layouts) * ARRAY_SIZE(odd_sizes); i++) {
        GLenum format = layouts[i % ARRAY_SIZE(layouts)].format, type = layouts[i % ARRAY_SIZE(layouts)].type;
        int width = odd_sizes[i / ARRAY_SIZE(layouts)], height = 3;
        size_t size = width * height * layouts[i % ARRAY_SIZE(layouts)].size;
        const void *white = guarded(0, size, 0xff);

        glTexImage2D(GL_TEXTURE_2D, 0, format == GL_DEPTH_COMPONENT ? format : GL_RGBA, width, height, 0,
                     format, type, white);
        void *copy = guarded(1, size, 0);
        glGetTexImage(GL_TEXTURE_2D, 0, format, type, copy);
        assert_memory_equal(copy, white, size);

        glDrawPixels(width, height, format, type, white);
        glReadPixels(0, 0, width, height, format, type, guarded(1, size, 0));
        assert_memory_equal(copy, white, width <= TEST_SIZE ? size : 1);
        glBitmap(width, height, 0, 0, 0, 0, guarded(2, (width + 7) / 8 * height, 0xff));
    }
}

static void draw_to_buffer(GLenum format, GLenum type, size_t pixel_size, int width, int height)
{
    size_t size = pixel_size * width * height;
    const void *white = guarded(0, size, 0xff);
    void *pixels = guarded(1, size, 0x80);
    OSMesaContext context = OSMesaCreateContextExt(format, 24, 8, 0, NULL);
    assert_true(OSMesaMakeCurrent(context, pixels, type, width, height));
    OSMesaPixelStore(OSMESA_Y_UP, width % 4 == 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glRecti(-1, -1, 1, 1);
    glFinish();
    assert_memory_equal(pixels, white, size);

    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    assert_memory_equal(pixels, guarded(0, size, 0), size);
    assert_no_gl_error();
    OSMesaDestroyContext(context);
}

static void osmesa_buffers(UNUSED void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(odd_sizes); i++) {
        int width = odd_sizes[i], height = odd_sizes[(i + 5) % ARRAY_SIZE(odd_sizes)];
        draw_to_buffer(OSMESA_RGBA, GL_UNSIGNED_BYTE, 4, width, height);
        draw_to_buffer(OSMESA_BGRA, GL_UNSIGNED_BYTE, 4, width, height);
        draw_to_buffer(OSMESA_ARGB, GL_UNSIGNED_BYTE, 4, width, height);
        draw_to_buffer(OSMESA_RGB, GL_UNSIGNED_BYTE, 3, width, height);
        draw_to_buffer(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, 2, width, height);
        draw_to_buffer(OSMESA_RGBA, GL_UNSIGNED_SHORT, 8, width, height);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(vertex_arrays), GL_TEST(images),
                                       cmocka_unit_test(osmesa_buffers)};
    int failures = cmocka_run_group_tests_name("at the start", tests, map_rooms, NULL);
    at_end = true;
    return failures + cmocka_run_group_tests_name("at the end", tests, NULL, NULL);
}
