#include "state/registry.h"

#include <ctype.h>
#include <string.h>

const struct registered_command registered_commands[] = {
#define COMMAND(...) {__VA_ARGS__},
#define ENUM(...)
#include "registry.def"
#undef COMMAND
#undef ENUM
    {0},
};

const struct registered_enum registered_enums[] = {
#define COMMAND(...)
#define ENUM(...) {__VA_ARGS__},
#include "registry.def"
    {0},
};

bool has_word(const char *words, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = words; (at = strstr(at, word)); at += length) {
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    }
    return false;
}

static char extensions[1 << 16];

void survey_extensions(void)
{
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!strstr(version, "Core")) {
        stpcpy(extensions, (const char *)glGetString(GL_EXTENSIONS));
        return;
    }
    /* The core profile names them only one by one. */
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (char *end = stpcpy(extensions, ""); count--;)
        end = stpcpy(stpcpy(end, (const char *)glGetStringi(GL_EXTENSIONS, count)), " ");
}

bool is_given(const char *sources)
{
    const char *version = (const char *)glGetString(GL_VERSION);
    const bool core = strstr(version, "Core");
    const char *profile = strstr(version, "ES-CM")       ? "ES1/"
                          : strstr(version, "OpenGL ES") ? "ES2/"
                          : core                         ? "CORE/"
                                                         : "COMPATIBILITY/";
    const char *number = strpbrk(version, "0123456789");

    for (const char *at = sources; (at = strstr(at, profile));) {
        at += strlen(profile);
        char source[100] = "";
        memcpy(source, at, strcspn(at, " "));
        if (isdigit(*source) ? strncmp(source, number, strlen("1.0")) <= 0 : has_word(extensions, source))
            return true;
    }
    return false;
}
