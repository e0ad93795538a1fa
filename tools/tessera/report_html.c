#include <math.h>
#include <stdlib.h>

#include "files.h"
#include "report.h"
#include "report_assets.h"

static const char *const plane_names[PLANE_COUNT] = {"Colour", "Depth"};
static const char *const side_names[SIDE_COUNT] = {"Tessera", "Mesa"};

/* Whatever it holds, it stays text. */
static void write_text(FILE *file, const char *string)
{
    for (size_t length; *string; string += MAX(length, 1)) {
        length = utf8_length(string);
        if (length == 0)
            fputs("&#xfffd;", file);
        else if (strchr("<>&\"'", *string))
            fprintf(file, "&#%d;", *string);
        else
            fwrite(string, 1, length, file);
    }
}

static void write_image(FILE *file, const struct picture *picture, const char *attributes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    size_t size;
    uint8_t *bytes = picture_encode_png(picture, &size);
    fprintf(file, "<img %s src=\"data:image/png;base64,", attributes);
    for (size_t i = 0; i < size; i += 3) {
        size_t count = MIN(size - i, 3);
        uint32_t group = 0;
        for (size_t j = 0; j < count; j++)
            group |= (uint32_t)bytes[i + j] << (16 - 8 * j);
        for (size_t j = 0; j < 4; j++)
            fputc(j <= count ? digits[group >> (18 - 6 * j) & 63] : '=', file);
    }
    fputs("\">", file);
    free(bytes);
}

/* `values` has the numbers for the zoom, where the picture only gives an impression of them. */
static void write_figure(FILE *file, const char *caption, const struct picture *picture,
                         const struct picture *values)
{
    fprintf(file, "<figure><figcaption>%s</figcaption>", caption);
    write_image(file, picture, text("class=\"picture\" alt=\"%s\"", caption));
    if (values)
        write_image(file, values, "class=\"values\" alt=\"\" hidden");
    fputs("<canvas></canvas><output></output></figure>\n", file);
}

/* Shades the depths that were drawn over the whole scale, near being bright, since they tend to lie close. */
static void write_depth_figures(FILE *file, const struct snapshot snapshots[SIDE_COUNT])
{
    struct picture shades = picture_make(snapshots->color.width, snapshots->color.height);
    struct picture values = picture_make(shades.width, shades.height);
    size_t count = (size_t)shades.width * shades.height;
    float nearest = 1, farthest = 0;
    for (size_t i = 0; i < SIDE_COUNT * count; i++) {
        float depth = snapshots[i / count].depth[i % count];
        nearest = depth >= 0 ? MIN(nearest, depth) : nearest;
        farthest = depth < 1 ? MAX(farthest, depth) : farthest;
    }

    for (size_t side = 0; side < SIDE_COUNT; side++) {
        for (size_t i = 0; i < count; i++) {
            float depth = CLAMP(snapshots[side].depth[i], 0, 1);
            float nearness = farthest > nearest ? (farthest - depth) / (farthest - nearest) : 1;
            memset(&shades.pixels[3 * i], depth < 1 ? 48 + (int)(CLAMP(nearness, 0, 1) * 207) : 0, 3);
            uint32_t value = (uint32_t)(depth * (double)0xffffff + 0.5);
            for (size_t byte = 0; byte < 3; byte++)
                values.pixels[3 * i + byte] = value >> (16 - 8 * byte);
        }
        write_figure(file, side_names[side], &shades, &values);
    }
    free(shades.pixels);
    free(values.pixels);
}

void report_write_section(FILE *file, const struct frame_result *result,
                          const struct snapshot snapshots[SIDE_COUNT], const struct picture maps[PLANE_COUNT])
{
    for (enum plane plane = 0; plane < PLANE_COUNT; plane++) {
        const struct difference *difference = &result->planes[plane];
        if (!difference->measured)
            continue;
        bool differs = difference->differing > 0;
        fprintf(
            file, "<section id=\"frame-%u-%d\" data-x=\"%u\" data-y=\"%u\">\n<h2>Frame %u: %s</h2>\n<div>\n",
            result->frame.number, plane, differs ? difference->largest_x : result->width / 2,
            differs ? difference->largest_y : result->height / 2, result->frame.number, plane_names[plane]);
        for (size_t side = 0; side < SIDE_COUNT && plane == PLANE_COLOR; side++)
            write_figure(file, side_names[side], &snapshots[side].color, NULL);
        if (plane == PLANE_DEPTH)
            write_depth_figures(file, snapshots);
        write_figure(file, "Difference", &maps[plane], NULL);
        fputs("</div>\n</section>\n", file);
    }
}

static void write_row(FILE *file, const struct frame_result *result, enum plane plane)
{
    const struct difference *difference = &result->planes[plane];
    if (!difference->measured)
        return;
    fprintf(file, "<tr><td><a href=\"#frame-%u-%d\">Frame %u: %s</a><td>%u × %u", result->frame.number, plane,
            result->frame.number, plane_names[plane], result->width, result->height);
    fprintf(file, "<td>%zu (%.3f%%)<td>%zu (%.3f%%)<td>%.3g<td>%s<td class=\"%s\">%s\n",
            difference->differing, frame_percent(result, difference->differing), difference->beyond_tolerance,
            frame_percent(result, difference->beyond_tolerance), difference->largest,
            isinf(difference->psnr) ? "identical" : text("%.1f dB", difference->psnr),
            difference->passed ? "pass" : "fail", difference->passed ? "pass" : "fail");
}

static void write_summary(FILE *file, const struct report *report)
{
    fprintf(file,
            "<h1>Tessera and Mesa: <span class=\"%s\">%s the threshold</span></h1>\n<dl>\n<dt>Subject<dd>",
            report->passed ? "pass" : "fail", report->passed ? "within" : "beyond");
    for (size_t i = 0; report->subject[i]; i++) {
        fputs("<code>", file);
        write_text(file, report->subject[i]);
        fputs("</code> ", file);
    }
    for (size_t side = 0; side < SIDE_COUNT; side++) {
        fprintf(file, "\n<dt>%s<dd>", side_names[side]);
        write_text(file, report->renderers[side]);
    }
    fprintf(file,
            "\n<dt>Threshold<dd>%g%% of a frame's pixels may differ by more than "
            "%g of 255 in colour, or %g in depth\n"
            "</dl>\n<table>\n<tr><th><th>Size<th>Pixels that differ<th>Beyond the tolerance"
            "<th>Largest difference<th>PSNR<th>Result\n",
            report->limits.threshold, report->limits.tolerance[PLANE_COLOR],
            report->limits.tolerance[PLANE_DEPTH]);
    for (size_t i = 0; i < report->frame_count; i++) {
        write_row(file, &report->frames[i], PLANE_COLOR);
        write_row(file, &report->frames[i], PLANE_DEPTH);
    }
    fputs("</table>\n<p>A difference map is grey where the pictures agree, "
          "<b class=\"near\">amber</b> within the tolerance, and <b class=\"far\">red</b> beyond it. "
          "Each zoom starts at the largest difference. Click or drag in a picture to move it; "
          "the arrow keys then step by a pixel.</p>\n",
          file);
}

void report_write_html(const struct report *report, const char *sections_path, const char *path)
{
    FILE *file = create_file(path);
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width\">\n<title>Tessera and Mesa: ",
          file);
    write_text(file, report->subject[0]);
    fprintf(file, "</title>\n<style>\n%s</style>\n", report_css);
    write_summary(file, report);

    FILE *sections = fopen(sections_path, "rbe");
    if (!sections)
        fail("%s has vanished. Set TMPDIR to a folder that nothing else clears.", sections_path);
    char buffer[BUFSIZ];
    for (size_t size; (size = fread(buffer, 1, sizeof(buffer), sections)) > 0;)
        fwrite(buffer, 1, size, file);
    fclose(sections);
    fprintf(file, "<script>\n%s</script>\n</html>\n", report_js);
    finish_file(file, path);
}
