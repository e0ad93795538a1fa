/* Rule 15 of docs/pixels.md: passes over the same geometry meet at the same depth. */
#include <stdio.h>
#include <stdlib.h>

#include "contract/canvas.h"
#include "support/real_calls.h"

enum { TRIANGLES = 12, PIXELS = TEST_SIZE * TEST_SIZE, UNTOUCHED = 0x12345678 };

struct depths {
    uint32_t at[PIXELS];
};

static float random_unit(uint64_t *seed)
{
    return random_between(seed, -9973, 9973) / 9973.0f;
}

static void clear_depths(void)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glClearDepth((double)UNTOUCHED / UINT32_MAX);
    glClear(GL_DEPTH_BUFFER_BIT);
}

static void read_depths(struct depths *depths)
{
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, depths->at);
}

static bool is_touched(uint32_t depth)
{
    return llabs((long long)depth - UNTOUCHED) > 1;
}

/* Triangles from just before the eye to far away. */
static void draw_scene(struct depths *depths)
{
    uint64_t seed = 15;
    clear_depths();
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        float distance = (float)(1 << i / 3) * (1.5f + random_unit(&seed));
        float x = random_unit(&seed) * distance, y = random_unit(&seed) * distance;
        glVertex4f(x, y, -distance, 1);
    }
    glEnd();
    read_depths(depths);
}

static void set_matrix(GLuint program, const char *name, GLenum which)
{
    float matrix[16];
    glGetFloatv(which, matrix);
    glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, matrix);
}

/* `m` gets the product of the two matrix stacks, as a program would fetch it. */
static GLuint use_spelling(const char *statements)
{
    char text[2048];
    snprintf(text, sizeof(text),
             "#version 120" REAL_CALL_MACROS
             "uniform mat4 m, projection, modelview, identity = mat4(1); uniform int n; uniform float one = "
             "1., zero;"
             "vec4 p; struct box { vec4 v; };"
             "vec4 early() { if (n > 0) return p; return m * p; }"
             "void give(in mat4 by, out vec4 result) { result = by * p; }"
             "vec4 called(vec4 v) { LARGE if (n > 0) return v; return m * v; }"
             "void called_with(mat4 by, inout vec4 v) { LARGE v = by * v; }"
             "void called_on_globals() { LARGE gl_Position = p; p = projection * modelview * gl_Vertex; }"
             "void main() { p = gl_Vertex; %s }",
             statements);
    GLuint program = build_program(text, NULL);
    set_matrix(program, "projection", GL_PROJECTION_MATRIX);
    set_matrix(program, "modelview", GL_MODELVIEW_MATRIX);

    float modelview[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, modelview);
    glMatrixMode(GL_PROJECTION);
    glPushMatrix();
    glMultMatrixf(modelview);
    set_matrix(program, "m", GL_PROJECTION_MATRIX);
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
    return program;
}

static const char *const spellings[] = {
    "gl_Position = m * p;",
    "gl_Position = ftransform();",
    "gl_Position = gl_ModelViewProjectionMatrix * p;",
    "gl_Position = p * gl_ModelViewProjectionMatrixTranspose;",
    "gl_Position = gl_ProjectionMatrix * gl_ModelViewMatrix * p;",
    "vec4 eye = gl_ModelViewMatrix * p; gl_Position = gl_ProjectionMatrix * eye;",
    "gl_Position = projection * modelview * p;",
    "gl_Position = m * vec4(p.xyz, 1);",
    "gl_Position = p * transpose(m);",
    "mat4 t = transpose(m); gl_Position = vec4(dot(t[0], p), dot(p, t[1]), dot(t[2], p), dot(p, t[3]));",
    "gl_Position = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3] * p.w;",
    "gl_Position = vec4(0); for (int i = 0; i < n + 4; i++) gl_Position += m[i] * p[i];",
    "gl_Position = early();",
    "give(m, gl_Position);",
    "OFTEN(called(p)) gl_Position = called(p);",
    "OFTEN(called_with(m, p)) called_with(m, p); gl_Position = p;",
    "OFTEN(called_with(m, p)) p = m * p; called_with(identity, p); gl_Position = p;",
    "OFTEN(called_on_globals()) called_on_globals(); called_on_globals();",
    "box b = box(m * p); gl_Position.zw = b.v.zw; gl_Position.xy = b.v.xy;",
    "gl_Position = p.x > 1e9 ? vec4(2) : m * p;",
    "gl_Position = (p.x > 1e9 ? identity : m) * p;",
    "if (p.x > 1e9) return; gl_Position = m * p;",
    "gl_Position = m * p; if (n > 0) gl_Position = sin(cos(tan(exp(p * m))));",
    "gl_Position = m * p; for (int i = 0; i < n; i++) gl_Position.z += 1.;",
    "vec4 a[2]; a[0] = m * p; a[1] = p; gl_Position = a[n];",
    "vec4 a[40]; a[n + 7] = m * p; gl_Position = a[2 * n + 7];",
    "gl_Position = m * p + zero;",
    "gl_Position = m * p; gl_Position.z -= zero * gl_Position.w;",
    "gl_Position = m * p * one;",
    "gl_Position = m * p / one;",
    "gl_Position = m * (p * one + zero);",
    "gl_Position = (m * one) * p;",
    "gl_Position = identity * (m * p);",
    "gl_Position = -(m * -p);",
    "gl_Position = mix(m * p, p, zero);",
    "gl_Position = m * p; gl_Position.z = min(gl_Position.z, 1e9);",
};

static void check_equal(const struct depths *expected, const char *name)
{
    struct depths found;
    draw_scene(&found);
    if (memcmp(&found, expected, sizeof(found)) != 0)
        fail_msg("this gives other depths than fixed function: %s", name);
}

static void many_spellings_give_one_depth(UNUSED void **state)
{
    static const char dots[] = "!!ARBvp1.0 PARAM m[4] = { state.matrix.mvp }; ATTRIB p = vertex.position;"
                               "DP4 result.position.x, m[0], p; DP4 result.position.y, m[1], p;"
                               "DPH result.position.z, p, m[2]; DP4 result.position.w, p, m[3]; END";
    glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof(dots) - 1, dots);

    /* The frustum goes first on the modelview stack, and then on its own. */
    for (int own_stack = 0; own_stack < 2; own_stack++) {
        glLoadIdentity();
        glMatrixMode(own_stack ? GL_PROJECTION : GL_MODELVIEW);
        glFrustum(-0.1, 0.11, -0.12, 0.1, 0.1, 7000);
        glMatrixMode(GL_MODELVIEW);
        glTranslatef(0.3f, -0.1f, -0.77f);
        glRotatef(11, 1, 2, 3);

        struct depths expected;
        draw_scene(&expected);
        int touched = 0;
        for (int i = 0; i < PIXELS; i++)
            touched += is_touched(expected.at[i]);
        assert_true(touched > PIXELS / 4);

        for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
            use_spelling(spellings[i]);
            check_equal(&expected, spellings[i]);
        }
        glUseProgram(0);
        glEnable(GL_VERTEX_PROGRAM_ARB);
        check_equal(&expected, dots);
        glDisable(GL_VERTEX_PROGRAM_ARB);
    }
}

/* Agreement is not bought with the 32 bits: each spelling parts walls that are placed by their matrices. */
static void every_spelling_keeps_the_precision(UNUSED void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    glMatrixMode(GL_MODELVIEW);
    for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
        uint32_t last = 0;
        for (int step = 0; step < 3; step++) {
            glLoadIdentity();
            glTranslatef(0, 0, -1000 - step / 128.0f);
            glDeleteProgram(use_spelling(spellings[i]));
            clear_depths();
            glRectf(-900, -900, 900, 900);
            uint32_t depth;
            glReadPixels(20, 30, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &depth);
            if (step && !(depth - last >= 2 && depth - last <= 5))
                fail_msg("%s: 1/128 is %d steps", spellings[i], (int)(depth - last));
            last = depth;
        }
    }
}

/* A ground that reaches behind the eye and beyond the far plane, or one line along it. */
static void draw_ground(GLenum mode, bool scissored, struct depths *depths)
{
    clear_depths();
    (scissored ? glEnable : glDisable)(GL_SCISSOR_TEST);
    glBegin(mode);
    glVertex3f(-9, -2, -61);
    glVertex3f(0.03f, -0.05f, 0.5f);
    glVertex3f(62, -1, -20);
    glEnd();
    glDisable(GL_SCISSOR_TEST);
    read_depths(depths);
}

/* Counts the pixels of `part`, each of which must be in `whole` with the same depth. */
static int count_subset(const struct depths *part, const struct depths *whole)
{
    int count = 0;
    for (int i = 0; i < PIXELS; i++) {
        if (is_touched(part->at[i]) && part->at[i] != whole->at[i])
            fail_msg("pixel %d has %#x, not %#x", i, part->at[i], whole->at[i]);
        count += is_touched(part->at[i]);
    }
    return count;
}

static void set_random_planes(uint64_t *seed, int count)
{
    for (int i = 0; i < count; i++) {
        double plane[4] = {0, 0, 0.1, 0.4};
        for (int k = 0; k < 4; k++)
            plane[k] += random_unit(seed) / 3;
        glClipPlane(GL_CLIP_PLANE0 + i, plane);
        glEnable(GL_CLIP_PLANE0 + i);
    }
}

static void cuts_only_take_fragments_away(UNUSED void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 40);
    glMatrixMode(GL_MODELVIEW);
    uint64_t seed = 16;
    int cut_by_depth = 0, cut_by_user = 0, left = 0;
    for (int round = 0; round < 300; round++) {
        GLenum mode = round % 3 ? GL_TRIANGLES : GL_LINES;
        struct depths clamped, plain, cut;
        glLoadIdentity();
        glRotatef(30 * random_unit(&seed), 1, 0, 0);
        glRotatef(60 * random_unit(&seed), 0, 1, 0);
        glScissor(round % 17, round % 11, TEST_SIZE, TEST_SIZE);
        glPushAttrib(GL_ENABLE_BIT);
        draw_ground(mode, false, &plain);
        glEnable(GL_DEPTH_CLAMP);
        draw_ground(mode, false, &clamped);
        glDisable(GL_DEPTH_CLAMP);
        set_random_planes(&seed, 1 + round % 8);
        draw_ground(mode, true, &cut);
        glPopAttrib();

        int shown = count_subset(&plain, &clamped), kept = count_subset(&cut, &plain);
        cut_by_depth += count_subset(&clamped, &clamped) - shown;
        cut_by_user += shown - kept;
        left += kept;
    }
    assert_true(cut_by_depth > PIXELS && cut_by_user > PIXELS && left > PIXELS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(many_spellings_give_one_depth),
        GL_TEST(every_spelling_keeps_the_precision),
        GL_TEST(cuts_only_take_fragments_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
