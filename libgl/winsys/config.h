/* Framebuffer configurations, and choosing among them by the rules of GLX or EGL. */
#pragma once

#include "api/objects/surface.h"
#include "winsys/attributes.h"

struct config {
    struct surface_format format;
    int id;
    int screen;
    uint32_t visual;  /* 0 if it cannot be shown */
    int visual_depth; /* 32 for a translucent window */
};

/* The formats go from the most usual to the rarest, and the first PLAIN_FORMATS have no extras. */
enum { PLAIN_FORMATS = 24, WINDOW_FORMATS = 12 * PLAIN_FORMATS };
/* The plain formats come with 4 samples next, and with 2 and with 8 from here on. */
enum { RARE_SAMPLE_FORMATS = 8 * PLAIN_FORMATS };
/* Those with deep colour follow, for pbuffers only. */
enum { ALL_FORMATS = WINDOW_FORMATS + 2 * PLAIN_FORMATS };
/* Those with alpha come a second time, for translucent windows. */
enum { MAX_CONFIGS = ALL_FORMATS + WINDOW_FORMATS / 2 };
struct surface_format config_format(unsigned index);

enum { ACCUM_BITS = 16, STENCIL_BITS = 8 };
/* Of each of red, green and blue. */
int config_color_bits(const struct surface_format *format);
int config_alpha_bits(const struct surface_format *format);
/* Deep colour is marked as slow, so that it sorts last and goes only to programs that ask for it. */
static inline bool config_is_deep(const struct surface_format *format)
{
    return format->precision != SURFACE_8_BITS;
}

int config_depth_bits(const struct surface_format *format);
/* The smallest depth format that has this many bits, or the largest there is. */
enum format config_depth_format(int bits);

/* GLX_DONT_CARE and EGL_DONT_CARE. */
enum { CONFIG_DONT_CARE = -1 };

enum config_match { MATCH_IGNORED, MATCH_EXACT, MATCH_AT_LEAST, MATCH_MASK };
enum config_order { ORDER_NONE, ORDER_SMALLER, ORDER_LARGER_UNLESS_UNWANTED, ORDER_LARGER_IF_WANTED };

/* A row of table 3.4, which both GLX 1.4 and EGL 1.5 have. */
struct config_rule {
    const char *name;
    int attribute;
    int initial;
    enum config_match match;
    enum config_order order;
};

#define CONFIG_RULE(attribute, initial, match, order) \
    {                                                 \
#attribute, attribute, initial, match, order  \
    }

enum { MAX_CONFIG_RULES = 40 };

struct config_language {
    const struct config_rule *rules; /* by sort priority; the first is for the config's ID */
    size_t rule_count;
    /* False for an unknown attribute. */
    bool (*get)(const struct config *config, int attribute, int *value);
};

struct config_request {
    const struct config_language *language;
    int values[MAX_CONFIG_RULES];
};

void config_request_init(struct config_request *request, const struct config_language *language);
/* The requested value of an attribute, to read or write. NULL if the language has no rule for it. */
int *config_request_value(struct config_request *request, int attribute);

/* Fills `chosen` with the matches, the best first, and returns their number. */
size_t config_choose(const struct config_request *request, const struct config *configs, size_t count,
                     const struct config **chosen);

/* Says on stderr why nothing matches. Needs the winsys lock. */
void config_report_refusal(const char *call, const struct config_request *request,
                           const struct config *configs, size_t count);

/* The element of `configs` that a pointer from outside stands for, or NULL. */
const struct config *config_find(const struct config *configs, size_t count, const void *pointer);

/* Whether a context made for one format can draw to the other: buffers that both have are alike. */
bool config_compatible(const struct surface_format *a, const struct surface_format *b);
