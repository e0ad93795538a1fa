#include "api/commands/framebuffer/accum.h"

#include "api/commands/pixel/read.h"
#include "api/state/context.h"
#include "format/conversion.h"

/* accum = accum * keep + color * take + add, within the scissor box. */
struct accumulation {
    struct image accum;
    float keep, take, add[4];
    const struct picture *color; /* NULL unless something is taken or returned */
    unsigned write_mask;
};

void api_ClearAccum(struct context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float rgba[] = {red, green, blue, alpha};
    for (unsigned c = 0; c < 4; c++)
        ctx->pixel.clear.accum[c] = CLAMP(rgba[c], -1.0f, 1.0f);
}

static void accumulate_rows(void *data, size_t first, size_t end)
{
    const struct accumulation *job = data;
    float rgba[CONVERSION_CHUNK][4] = {{0}};

    for (size_t y = first; y < end; y++) {
        for (int x = 0; x < job->accum.width; x += CONVERSION_CHUNK) {
            size_t count = MIN(job->accum.width - x, CONVERSION_CHUNK);
            float(*sums)[4] = (float(*)[4])image_pixel(&job->accum, x, y, 0);
            if (job->color) {
                format_decode(&format_table[job->color->image.format],
                              image_pixel(&job->color->image, x, y, 0), rgba, count);
                rgba_swizzle(format_base_swizzle[job->color->base], rgba, count);
            }
            for (size_t i = 0; i < count; i++) {
                for (unsigned c = 0; c < 4; c++) {
                    float sum = sums[i][c] * job->keep + rgba[i][c] * job->take + job->add[c];
                    sums[i][c] = CLAMP(sum, -1.0f, 1.0f);
                }
            }
        }
    }
}

static void return_chunk(const struct accumulation *job, int x, int y, unsigned sample)
{
    const struct format_info *format = &format_table[job->color->image.format];
    const float(*sums)[4] = (const float(*)[4])image_pixel(&job->accum, x, y, 0);
    const size_t count = MIN(job->accum.width - x, CONVERSION_CHUNK);
    uint8_t *pixels = image_pixel(&job->color->image, x, y, sample);
    float rgba[CONVERSION_CHUNK][4];

    if (job->write_mask != 0xf)
        format_decode(format, pixels, rgba, count);
    FOR_EACH_BIT(c, job->write_mask) {
        for (size_t i = 0; i < count; i++)
            rgba[i][c] = sums[i][c] * job->keep;
    }
    format_encode(format, rgba, pixels, count);
}

static void return_rows(void *data, size_t first, size_t end)
{
    const struct accumulation *job = data;

    for (unsigned sample = 0; sample < job->color->image.samples; sample++) {
        for (size_t y = first; y < end; y++) {
            for (int x = 0; x < job->accum.width; x += CONVERSION_CHUNK)
                return_chunk(job, x, y, sample);
        }
    }
}

/* False if there is nothing to do. */
static bool open_accum(struct context *ctx, struct accumulation *job, struct rect *area)
{
    const struct image *accum = surface_accum(ctx->draw_surface);
    REQUIRE_MEMORY_OR(false, accum);
    *area = framebuffer_scissored(ctx, accum->width, accum->height);
    if (rect_empty(*area))
        return false;
    job->accum = image_window(accum, area->x0, area->y0, area->x1 - area->x0, area->y1 - area->y0);
    return true;
}

void accum_clear(struct context *ctx)
{
    struct accumulation job = {0};
    struct rect area;

    memcpy(job.add, ctx->pixel.clear.accum, sizeof(job.add));
    if (open_accum(ctx, &job, &area))
        for_each_row(job.accum.width, job.accum.height, accumulate_rows, &job);
}

static void accum_return(struct context *ctx, const struct framebuffer_view *view, struct accumulation job,
                         struct rect area)
{
    for (unsigned i = 0; i < view->color_count; i++) {
        struct picture color =
            picture_window(&view->colors[i], area.x0, area.y0, job.accum.width, job.accum.height);
        picture_sync(ctx->device, &color, ACCESS_WRITE);
        job.color = &color;
        job.write_mask = ctx->state.color.buffers[view->outputs[i]].write_mask;
        for_each_row(job.accum.width, job.accum.height, return_rows, &job);
    }
}

void api_Accum(struct context *ctx, GLenum op, GLfloat value)
{
    const bool reads = op == GL_ACCUM || op == GL_LOAD;
    const float add = op == GL_ADD ? value : 0;
    struct accumulation job = {
        .keep = op == GL_MULT || op == GL_RETURN ? value : (float)(op != GL_LOAD),
        .take = reads ? value : 0,
        .add = {add, add, add, add},
    };
    struct framebuffer_view view;
    struct readable source = {0};
    struct rect area;

    REQUIRE_ENUM(op >= GL_ACCUM && op <= GL_ADD, op);
    REQUIRE(pixel_accum_bits(ctx), GL_INVALID_OPERATION, "the framebuffer has no accumulation buffer");
    REQUIRE(ctx->pixel.read == ctx->pixel.draw && ctx->read_surface == ctx->draw_surface,
            GL_INVALID_OPERATION, "the read and draw framebuffers differ");
    if (ctx->vertex.render_mode != GL_RENDER || state_discards_pixels(&ctx->state) ||
        !framebuffer_view(ctx, op == GL_RETURN ? FRAMEBUFFER_DRAW : FRAMEBUFFER_READ, GL_COLOR_BUFFER_BIT,
                          &view) ||
        !open_accum(ctx, &job, &area))
        return;

    if (op == GL_RETURN) {
        accum_return(ctx, &view, job, area);
        return;
    }
    if (reads && (!view.color_count || !readable_open(ctx, &view, area, &source)))
        return;
    job.color = reads ? &source.picture : NULL;
    for_each_row(job.accum.width, job.accum.height, accumulate_rows, &job);
    storage_release(source.resolved);
}
