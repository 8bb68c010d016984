/* How captured textures are listed and their pictures named: what the driver writes and the command reads. */
#pragma once

#include "include/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define TEXTURES_FILE "textures.txt"
#define TEXTURES_MAGIC "ferry-textures"
#define TEXTURES_VERSION "1"
#define TEXTURES_HEADER TEXTURES_MAGIC " " TEXTURES_VERSION "\n"
#define TEXTURE_FILE_PREFIX "texture-"
#define LAYERS_PREFIX "layers="

#define MAX_TEXTURE_LEVELS 16
#define TEXTURE_LINE_B 1536

/* One line of the list, whose format docs/textures.md gives. */
struct texture_record {
    uint64_t hashes[MAX_TEXTURE_LEVELS];
    uint32_t width_px, height_px, depth_px, layer_count, level_count;
    char format[64]; /* without VK_FORMAT_ */
    char name[252];  /* any bytes; empty if it has none */
};

struct texture_text {
    char text[TEXTURE_LINE_B];
};

static inline struct texture_text texture_size(const struct texture_record *record)
{
    struct texture_text size;
    int used = sprintf(size.text, "%" PRIu32 "x%" PRIu32, record->width_px, record->height_px);
    if (record->depth_px > 1)
        sprintf(size.text + used, "x%" PRIu32, record->depth_px);
    return size;
}

/* Escapes what would end the name or the line, start a comment, or be lost as white space when the list is read. */
static inline char *quote_name(char *out, const char *name)
{
    *out++ = '"';
    for (const char *c = name; *c;) {
        size_t length = printable_length((const uint8_t *)c);
        if (strchr("\"\\#", *c) || (c[0] == ' ' && c[1] == ' ') || strncmp(c, "\xc2\xa0", 2) == 0 ||
            strncmp(c, "\xef\xbb\xbf", 3) == 0)
            length = 0;
        out = length ? mempcpy(out, c, length) : out + sprintf(out, "\\x%02x", (uint8_t)*c);
        c += MAX(length, 1);
    }
    return stpcpy(out, "\" ");
}

/* The line up to its hashes, such as: "sky" 64x64 R8G8B8A8_SRGB layers=6 */
static inline struct texture_text texture_title(const struct texture_record *record)
{
    struct texture_text title;
    char *end = record->name[0] ? quote_name(title.text, record->name) : title.text;
    end += sprintf(end, "%.32s %s", texture_size(record).text, record->format);
    if (record->layer_count > 1)
        sprintf(end, " " LAYERS_PREFIX "%" PRIu32, record->layer_count);
    return title;
}

static inline struct texture_text texture_line(const struct texture_record *record)
{
    struct texture_text line = texture_title(record);
    char *end = strchr(line.text, '\0');
    for (uint32_t level = 0; level < record->level_count; level++)
        end += sprintf(end, " %016" PRIx64, record->hashes[level]);
    stpcpy(end, "\n");
    return line;
}

static inline uint64_t texture_digest(const struct texture_record *record)
{
    return text_digest(texture_line(record).text);
}

/* texture-NAME-SIZE-DIGEST.png. Of the name it has only some ASCII letters and digits. */
static inline struct texture_text texture_file(const struct texture_record *record)
{
    enum { MOST_OF_NAME_B = 40, LOWER_CASE = 0x20 };
    struct texture_text file;
    char *start = stpcpy(file.text, TEXTURE_FILE_PREFIX), *end = start;
    for (const char *c = record->name; *c && end < start + MOST_OF_NAME_B; c++) {
        char lower = (char)(*c | LOWER_CASE);
        if ((lower >= 'a' && lower <= 'z') || (*c >= '0' && *c <= '9'))
            *end++ = lower;
        else if (end[-1] != '-')
            *end++ = '-';
    }
    sprintf(end, "%s%.32s-%016" PRIx64 ".png", end[-1] == '-' ? "" : "-", texture_size(record).text,
            texture_digest(record));
    return file;
}
