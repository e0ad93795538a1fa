#include "winsys/config.h"

#include "winsys/refusal.h"

static const struct {
    enum format depth;
    bool stencil;
} depth_choices[] = {
    {FORMAT_DEPTH32, true},  {FORMAT_DEPTH32, false}, {FORMAT_DEPTH24, true},
    {FORMAT_DEPTH24, false}, {FORMAT_DEPTH16, false}, {FORMAT_NONE, false},
};

static const struct surface_format extras[] = {
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 1},
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 4},
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 1, .accum = true},
    {.encoding = SURFACE_SRGB, .samples = 1},
    {.encoding = SURFACE_SRGB, .samples = 4},
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 4, .accum = true},
    {.encoding = SURFACE_SRGB, .samples = 1, .accum = true},
    {.encoding = SURFACE_SRGB, .samples = 4, .accum = true},
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 2},
    {.encoding = SURFACE_SRGB_IF_SWITCHED, .samples = 8},
    {.encoding = SURFACE_SRGB, .samples = 2},
    {.encoding = SURFACE_SRGB, .samples = 8},
    {.precision = SURFACE_10_BITS, .samples = 1},
    {.precision = SURFACE_HALF_FLOAT, .samples = 1},
};

_Static_assert(PLAIN_FORMATS == 4 * ARRAY_SIZE(depth_choices), "with and without alpha and a back buffer");
_Static_assert(ALL_FORMATS == PLAIN_FORMATS * ARRAY_SIZE(extras), "each plain format with each extra");

struct surface_format config_format(unsigned index)
{
    struct surface_format format = extras[index / PLAIN_FORMATS];
    unsigned plain = index % PLAIN_FORMATS;
    format.alpha = !(plain & 1);
    format.double_buffered = !(plain & 2);
    format.depth = depth_choices[plain / 4].depth;
    format.stencil = depth_choices[plain / 4].stencil;
    return format;
}

int config_color_bits(const struct surface_format *format)
{
    return format->precision == SURFACE_HALF_FLOAT ? 16 : format->precision == SURFACE_10_BITS ? 10 : 8;
}

int config_alpha_bits(const struct surface_format *format)
{
    return !format->alpha ? 0 : format->precision == SURFACE_10_BITS ? 2 : config_color_bits(format);
}

int config_depth_bits(const struct surface_format *format)
{
    switch (format->depth) {
    case FORMAT_DEPTH32:
        return 32;
    case FORMAT_DEPTH24:
        return 24;
    case FORMAT_DEPTH16:
        return 16;
    default:
        return 0;
    }
}

enum format config_depth_format(int bits)
{
    return bits > 24 ? FORMAT_DEPTH32 : bits > 16 ? FORMAT_DEPTH24 : bits > 0 ? FORMAT_DEPTH16 : FORMAT_NONE;
}

void config_request_init(struct config_request *request, const struct config_language *language)
{
    *request = (struct config_request){.language = language};
    for (size_t i = 0; i < language->rule_count; i++)
        request->values[i] = language->rules[i].initial;
}

int *config_request_value(struct config_request *request, int attribute)
{
    for (size_t i = 0; i < request->language->rule_count; i++) {
        if (request->language->rules[i].attribute == attribute)
            return &request->values[i];
    }
    return NULL;
}

static int value_for_rule(const struct config_request *request, const struct config *config, size_t rule)
{
    int value = 0;
    request->language->get(config, request->language->rules[rule].attribute, &value);
    return value;
}

static bool meets_rule(const struct config_request *request, const struct config *config, size_t rule)
{
    enum config_match match = request->language->rules[rule].match;
    int wanted = request->values[rule];
    if (match == MATCH_IGNORED || wanted == CONFIG_DONT_CARE)
        return true;
    int value = value_for_rule(request, config, rule);
    return match == MATCH_EXACT      ? value == wanted
           : match == MATCH_AT_LEAST ? value >= wanted
                                     : (value & wanted) == wanted;
}

/* Asking for an ID overrides everything else. */
static size_t rules_in_force(const struct config_request *request)
{
    return request->values[0] != CONFIG_DONT_CARE ? 1 : request->language->rule_count;
}

static bool matches(const struct config_request *request, const struct config *config)
{
    for (size_t i = 0; i < rules_in_force(request); i++) {
        if (!meets_rule(request, config, i))
            return false;
    }
    return true;
}

/*
 * Both specifications sort by the total bits of the requested colour channels. Among configs with one caveat
 * the channels grow together, so comparing them one by one gives the same order.
 */
static bool is_better(const struct config_request *request, const struct config *a, const struct config *b)
{
    for (size_t i = 1; i < request->language->rule_count; i++) {
        enum config_order order = request->language->rules[i].order;
        if (order == ORDER_NONE || (order == ORDER_LARGER_IF_WANTED && request->values[i] <= 0))
            continue;
        int first = value_for_rule(request, a, i), second = value_for_rule(request, b, i);
        if (first == second)
            continue;
        if (order == ORDER_LARGER_UNLESS_UNWANTED && request->values[i] == 0 && !(first && second))
            return first == 0;
        return order == ORDER_SMALLER ? first < second : first > second;
    }
    return a->id < b->id;
}

size_t config_choose(const struct config_request *request, const struct config *configs, size_t count,
                     const struct config **chosen)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (!matches(request, &configs[i]))
            continue;
        size_t place = found++;
        for (; place > 0 && is_better(request, &configs[i], chosen[place - 1]); place--)
            chosen[place] = chosen[place - 1];
        chosen[place] = &configs[i];
    }
    return found;
}

/* The headers give masks and enumerants in hexadecimal. */
static void add_value(struct phrase *phrase, const char *separator, const struct config_rule *rule, int value)
{
    bool symbolic = rule->match == MATCH_MASK || (rule->match == MATCH_EXACT && value >= 0x1000);
    phrase_add(phrase, separator, symbolic ? "0x%x" : "%d", value);
}

/* Adds the values that the configs have for a rule, unless one of them meets it. Returns whether it did. */
static bool add_offer(struct phrase *offered, const struct config_request *request,
                      const struct config *configs, size_t count, size_t index)
{
    const struct config_rule *rule = &request->language->rules[index];
    int least = INT32_MAX, most = 0;
    for (size_t i = 0; i < count; i++) {
        if (meets_rule(request, &configs[i], index))
            return false;
        int value = value_for_rule(request, &configs[i], index);
        least = MIN(least, value);
        most = MAX(most, value);
    }
    phrase_add(offered, ", ", "%s", rule->name);
    add_value(offered, " ", rule, least);
    if (most != least)
        add_value(offered, " to ", rule, most);
    return true;
}

void config_report_refusal(const char *call, const struct config_request *request,
                           const struct config *configs, size_t count)
{
    struct phrase unmet = {0}, met = {0}, offered = {0};
    for (size_t i = 0; i < rules_in_force(request); i++) {
        const struct config_rule *rule = &request->language->rules[i];
        struct phrase *asked = add_offer(&offered, request, configs, count, i) ? &unmet : &met;
        if (asked == &unmet ||
            (request->values[i] != rule->initial && request->values[i] != CONFIG_DONT_CARE)) {
            phrase_add(asked, ", ", "%s", rule->name);
            add_value(asked, " ", rule, request->values[i]);
        }
    }
    if (*unmet.text)
        refusal_report(REFUSED_CONFIG, call, unmet.text, offered.text);
    else
        refusal_report(REFUSED_CONFIG, call, met.text, "each of these, but in no one config");
}

const struct config *config_find(const struct config *configs, size_t count, const void *pointer)
{
    uintptr_t offset = (uintptr_t)pointer - (uintptr_t)configs;
    return offset < count * sizeof(*configs) && offset % sizeof(*configs) == 0 ? pointer : NULL;
}

bool config_compatible(const struct surface_format *a, const struct surface_format *b)
{
    return a->precision == b->precision &&
           (a->depth == b->depth || a->depth == FORMAT_NONE || b->depth == FORMAT_NONE);
}
