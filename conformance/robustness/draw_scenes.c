/*
 * Usage: draw_scenes [MODE [FOLDER]]
 * Prints the renderer, then each scene's digests. MODE is the floating-point mode to draw in. With a folder,
 * it saves the pictures there too.
 */
#include <fenv.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "robustness/scenes.h"

/* The register with the controls that <fenv.h> does not reach. */
#if defined(__x86_64__)
enum { FLUSH_TO_ZERO = 0x8040 };
#define read_control() __builtin_ia32_stmxcsr()
#define write_control(value) __builtin_ia32_ldmxcsr(value)
#ifndef __GLIBC__
/* Each exception's mask lies seven bits above its flag. */
#define feenableexcept(traps) write_control(read_control() & ~((unsigned)(traps) << 7))
#endif
#else
#include <fpu_control.h>
enum { FLUSH_TO_ZERO = 1 << 24 };
#define read_control()       \
    ({                       \
        fpu_control_t value; \
        _FPU_GETCW(value);   \
        value;               \
    })
#define write_control(value) _FPU_SETCW(value)
#endif

static const struct mode {
    const char *name;
    int rounding, traps, flags;
    unsigned control;
} modes[] = {
    {"default", .rounding = FE_TONEAREST},
    {"upward", .rounding = FE_UPWARD},
    {"downward", .rounding = FE_DOWNWARD},
    {"toward-zero", .rounding = FE_TOWARDZERO},
    {"flush-to-zero", FE_TONEAREST, .control = FLUSH_TO_ZERO},
    {"traps", FE_TONEAREST, .traps = FE_ALL_EXCEPT},
    {"flags", FE_TONEAREST, .flags = FE_DIVBYZERO | FE_INVALID},
};

static _Noreturn void die(const char *subject, const char *complaint)
{
    fprintf(stderr, "draw_scenes: %s %s\n", subject, complaint);
    exit(EXIT_FAILURE);
}

static const struct mode *enter_mode(const char *name)
{
    for (const struct mode *mode = modes; mode < modes + ARRAY_SIZE(modes); mode++) {
        if (strcmp(mode->name, name) != 0)
            continue;
        feclearexcept(FE_ALL_EXCEPT);
        feraiseexcept(mode->flags);
        fesetround(mode->rounding);
        /* Most ARM processors cannot trap, and refuse this. */
        feenableexcept(mode->traps);
        write_control(read_control() | mode->control);
        return mode;
    }
    die(name, "is not a mode");
}

static void save_picture(const char *folder, const struct scene *scene)
{
    char path[4096];
    snprintf(path, sizeof(path), "%s/%s.ppm", folder, scene->name);
    FILE *file = fopen(path, "wb");
    if (!file)
        die(path, "cannot be written");
    fprintf(file, "P6 %d %d 255\n", SCENE_WIDTH, SCENE_HEIGHT);
    float *colors = read_colors(scene);
    for (int y = SCENE_HEIGHT - 1; y >= 0; y--) {
        for (int i = 0; i < SCENE_WIDTH * 3; i++) {
            float value = colors[(y * SCENE_WIDTH + i / 3) * 4 + i % 3];
            fputc((int)(CLAMP(value, 0, 1) * 255 + 0.5f), file);
        }
    }
    free(colors);
    fclose(file);
}

int main(int argc, char **argv)
{
    const struct mode *mode = enter_mode(argc > 1 ? argv[1] : "default");
    unsigned control = read_control();
    for (const struct scene *scene = scenes; scene < scenes + SCENE_COUNT; scene++) {
        struct stage *stage = stage_open(scene);
        if (!stage)
            die(scene->name, "has no context");
        if (scene == scenes)
            puts((const char *)glGetString(GL_RENDERER));
        scene_draw(scene);
        struct digest digest = digest_framebuffer(scene);
        printf("%-14s %016" PRIx64 " %016" PRIx64 " %016" PRIx64 "\n", scene->name, digest.color,
               digest.depth, digest.stencil);
        if (argc > 2) {
            /* Its own arithmetic must not count against the driver. */
            fenv_t saved;
            feholdexcept(&saved);
            save_picture(argv[2], scene);
            fesetenv(&saved);
        }
        if (glGetError() != GL_NO_ERROR)
            die(scene->name, "raised a GL error");
        stage_close(stage);

        if (read_control() != control || fegetround() != mode->rounding ||
            fetestexcept(FE_ALL_EXCEPT) != mode->flags)
            die(scene->name, "changed the floating-point mode or flags");
    }
    return EXIT_SUCCESS;
}
