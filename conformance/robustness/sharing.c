/* Many threads, each with a context of one share group. It is run with TESSERA_THREADS=4. */
#include "robustness/trial.h"

#include <pthread.h>
#include <stdatomic.h>

enum { THREADS = 8 };

/* cmocka's assertions are for the main thread, so the others count their mistakes. */
static atomic_int mistakes;

struct sharer {
    struct test_context *context;
    void (*work)(const struct sharer *sharer);
    GLuint program, texture, list;
    GLubyte shade;
};

static void *work_in_context(void *data)
{
    const struct sharer *sharer = data;
    const struct test_context *context = sharer->context;
    mistakes += !eglMakeCurrent(context->display, context->surface, context->surface, context->context);
    sharer->work(sharer);
    mistakes += glGetError() != GL_NO_ERROR || !eglReleaseThread();
    return NULL;
}

static void run_sharers(const struct test_context *first, struct sharer common,
                        void (*work)(const struct sharer *sharer))
{
    struct sharer sharers[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        sharers[i] = common;
        sharers[i].work = work;
        sharers[i].shade = 30 * i;
        sharers[i].context =
            test_context_open((struct test_options){SCENE_WIDTH, SCENE_HEIGHT, .share = first});
    }
    test_context_bind(first);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work_in_context, &sharers[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        test_context_close(sharers[i].context);
    }
    assert_int_equal(mistakes, 0);
}

/* Multiplies the texture that all share by one of its own, which it makes anew for each frame. */
static void draw_with_shared_objects(const struct sharer *sharer)
{
    for (int frame = 0; frame < (full_trial ? 5000 : 100); frame++) {
        GLuint own;
        glActiveTexture(GL_TEXTURE0);
        glBindTexture(GL_TEXTURE_2D, sharer->texture);
        glActiveTexture(GL_TEXTURE1);
        glGenTextures(1, &own);
        glBindTexture(GL_TEXTURE_2D, own);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     (GLubyte[]){sharer->shade, 255, frame, 255});
        glUseProgram(sharer->program);
        glCallList(sharer->list);
        glUseProgram(0);
        glDeleteTextures(1, &own);
        uint32_t color = (uint32_t)sharer->shade << 24 | (frame & 0xff) << 8 | 0xff;
        mistakes += count_pixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, color) != SCENE_PIXELS;
    }
}

static void many_threads_share_objects(void **state)
{
    struct sharer common = {.list = glGenLists(1)};
    common.program =
        build_program(NULL, "uniform sampler2D shared, own;\n"
                            "void main() {\n"
                            "    gl_FragColor = texture2D(shared, vec2(0)) * texture2D(own, vec2(0));\n"
                            "}\n");
    glUniform1i(glGetUniformLocation(common.program, "own"), 1);
    glGenTextures(1, &common.texture);
    glBindTexture(GL_TEXTURE_2D, common.texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 (GLubyte[]){255, 0, 255, 255});
    glNewList(common.list, GL_COMPILE);
    glRecti(-1, -1, 1, 1);
    glEndList();

    run_sharers(*state, common, draw_with_shared_objects);
}

/* All threads race to be the first to bind each name. */
static void bind_new_names(UNUSED const struct sharer *sharer)
{
    static atomic_uint newest = 1;
    for (GLuint name; (name = newest) < (full_trial ? 200000 : 20000);) {
        GLint size = 0;
        glBindBuffer(GL_ARRAY_BUFFER, name);
        glBindTexture(GL_TEXTURE_2D, name);
        glBindRenderbuffer(GL_RENDERBUFFER, name);
        /* One thread fills the buffer that it has bound, which must be the one that keeps the name. */
        if (!atomic_compare_exchange_strong(&newest, &(GLuint){name}, name + 1))
            continue;
        glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
        glBindBuffer(GL_ARRAY_BUFFER, 0);
        glBindBuffer(GL_ARRAY_BUFFER, name);
        glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
        mistakes += size != 4;
    }
}

static void threads_that_bind_a_new_name_get_one_object(void **state)
{
    run_sharers(*state, (struct sharer){0}, bind_new_names);
}

int main(int argc, char **argv)
{
    read_trial_flags(argc, argv);
    const struct CMUnitTest tests[] = {
        GL_TEST(many_threads_share_objects),
        GL_TEST(threads_that_bind_a_new_name_get_one_object),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
