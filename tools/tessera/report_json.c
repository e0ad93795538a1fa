#include <math.h>

#include "report.h"

size_t utf8_length(const char *text)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t length = bytes[0] < 0x80   ? 1
                    : bytes[0] < 0xc2 ? 0
                    : bytes[0] < 0xe0 ? 2
                    : bytes[0] < 0xf0 ? 3
                    : bytes[0] < 0xf5 ? 4
                                      : 0;
    /* The second byte's range rules out overlong forms, surrogates, and what lies past U+10FFFF. */
    uint8_t low = bytes[0] == 0xe0 ? 0xa0 : bytes[0] == 0xf0 ? 0x90 : 0x80;
    uint8_t high = bytes[0] == 0xed ? 0x9f : bytes[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf) {
        if (bytes[i] < low || bytes[i] > high)
            return 0;
    }
    return length;
}

static void write_string(FILE *file, const char *string)
{
    fputc('"', file);
    for (size_t length; *string; string += MAX(length, 1)) {
        length = utf8_length(string);
        if (length == 0)
            fputs("\\ufffd", file);
        else if (*string == '"' || *string == '\\')
            fprintf(file, "\\%c", *string);
        else if ((uint8_t)*string < ' ')
            fprintf(file, "\\u%04x", *string);
        else
            fwrite(string, 1, length, file);
    }
    fputc('"', file);
}

static const char *boolean(bool value)
{
    return value ? "true" : "false";
}

static void write_difference(FILE *file, const struct difference *difference)
{
    if (!difference->measured) {
        fputs("null", file);
        return;
    }
    fprintf(file,
            "{\"differing_pixels\": %zu, \"pixels_beyond_tolerance\": %zu, \"largest_difference\": %.9g, "
            "\"psnr\": %s, \"passed\": %s}",
            difference->differing, difference->beyond_tolerance, difference->largest,
            isinf(difference->psnr) ? "null" : text("%.2f", difference->psnr), boolean(difference->passed));
}

static void write_frame(FILE *file, const struct frame_result *result)
{
    fprintf(file,
            "    {\n      \"frame\": %u, \"call\": %lu, \"width\": %u, \"height\": %u, \"passed\": %s,\n",
            result->frame.number, result->frame.call, result->width, result->height,
            boolean(frame_passed(result)));
    fputs("      \"color\": ", file);
    write_difference(file, &result->planes[PLANE_COLOR]);
    fputs(",\n      \"depth\": ", file);
    write_difference(file, &result->planes[PLANE_DEPTH]);
    fputs("\n    }", file);
}

void report_write_json(const struct report *report, const char *path)
{
    FILE *file = create_file(path);
    fputs("{\n  \"subject\": [", file);
    for (size_t i = 0; report->subject[i]; i++) {
        fputs(i > 0 ? ", " : "", file);
        write_string(file, report->subject[i]);
    }
    fputs("],\n  \"tessera\": ", file);
    write_string(file, report->renderers[SIDE_TESSERA]);
    fputs(",\n  \"mesa\": ", file);
    write_string(file, report->renderers[SIDE_MESA]);
    fprintf(file,
            ",\n  \"threshold\": %g,\n  \"tolerance\": %g,\n  \"depth_tolerance\": %g,\n  \"passed\": %s,\n",
            report->limits.threshold, report->limits.tolerance[PLANE_COLOR],
            report->limits.tolerance[PLANE_DEPTH], boolean(report->passed));
    fputs("  \"frames\": [\n", file);
    for (size_t i = 0; i < report->frame_count; i++) {
        write_frame(file, &report->frames[i]);
        fputs(i + 1 < report->frame_count ? ",\n" : "\n", file);
    }
    fputs("  ]\n}\n", file);
    finish_file(file, path);
}
