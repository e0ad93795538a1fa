/* This file checks the formats and memory qualifiers of images (GLSL 4.60, sections 4.4.7 and 4.10). */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

static const struct {
    uint8_t storage; /* enum format */
    bool in_es;
} formats[] = {
#define FORMAT_R11F_G11F_B10F FORMAT_RG11B10F
#define X(name, format, in_es) [IMAGE_LAYOUT_##format] = {FORMAT_##format, in_es},
    IMAGE_LAYOUTS(X)
#undef X
};

static enum glsl_base format_gives(enum image_layout format)
{
    const enum channel_type type = format_table[formats[format].storage].type;
    return type == CHANNEL_SINT ? GLSL_INT : type == CHANNEL_UINT ? GLSL_UINT : GLSL_FLOAT;
}

static bool is_one_word(enum image_layout format)
{
    return format == IMAGE_LAYOUT_R32F || format == IMAGE_LAYOUT_R32I || format == IMAGE_LAYOUT_R32UI;
}

void check_image_uniform(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    const struct glsl_type *image = type_without_arrays(d->type);
    const enum image_layout format = q->layout.image_format;
    const bool es = c->dialect->language & GLSL_ES;
    const char *name = d->name->text;

    CHECK(format || (!es && q->flags & QUALIFIER_WRITEONLY), d->location,
          "image `%s' needs a format in its layout", name);
    CHECK(!format || format_gives(format) == image->sampled, d->location, "the layout `%s' does not suit %s",
          layout_text(&q->layout, LAYOUT_FORMAT), image->name);
    if (!es)
        return;
    CHECK(formats[format].in_es || c->dialect->extensions & EXTENSION_IMAGE_FORMATS, d->location,
          "the layout `%s' needs GL_NV_image_formats", layout_text(&q->layout, LAYOUT_FORMAT));
    CHECK(is_one_word(format) || q->flags & (QUALIFIER_READONLY | QUALIFIER_WRITEONLY), d->location,
          "image `%s' must be readonly or writeonly, unless its format is r32f, r32i or r32ui", name);
}

/* Returns the memory qualifiers of an image, which are its variable's and those of the members on the way. */
static unsigned qualifiers_of(const struct node *image)
{
    unsigned qualifiers = 0;
    for (; node_is_access(image); image = image->children[0])
        if (image->kind == NODE_FIELD)
            qualifiers |= type_field_at(image->children[0]->type, image->offset)->qualifiers;
    return (qualifiers | (image->kind == NODE_VARIABLE ? image->variable->qualifiers : 0)) &
           QUALIFIERS_OF_MEMORY;
}

void check_image_call(struct compiler *c, const struct builtin_function *function, const struct node *image)
{
    const unsigned qualifiers = qualifiers_of(image);
    const bool loads = function->flags & BUILTIN_LOADS, stores = function->flags & BUILTIN_STORES;
    CHECK(!loads || !(qualifiers & QUALIFIER_WRITEONLY), image->location, "`%s' reads a writeonly image",
          function->name);
    CHECK(!stores || !(qualifiers & QUALIFIER_READONLY), image->location, "`%s' writes a readonly image",
          function->name);

    /* A parameter has no format. */
    const struct variable *variable = node_variable(image);
    const enum image_layout format = variable ? variable->layout.image_format : IMAGE_LAYOUT_NONE;
    CHECK(!loads || !stores || !format || is_one_word(format), image->location,
          "`%s' needs an image of the format r32f, r32i or r32ui", function->name);
}

void check_image_argument(struct compiler *c, const struct variable *parameter, const struct node *image)
{
    /* Before GLSL 4.50, and in ARB_shader_image_load_store, a call may drop no qualifier at all. */
    unsigned droppable = c->dialect->language & (GLSL_FROM_450 | GLSL_ES) ? QUALIFIER_RESTRICT : 0;
    CHECK(!(qualifiers_of(image) & ~parameter->qualifiers & ~droppable), image->location,
          "the image has a memory qualifier that the parameter lacks");
}
