/* How captured frames are named and listed: what the driver writes and `ferry run` reads. See docs/frames.md. */
#pragma once

#include <inttypes.h>
#include <stdio.h>

#define HASHES_FILE "hashes.txt"
#define HASHES_MAGIC "ferry-hashes"
#define HASHES_VERSION "1"
#define HASHES_HEADER HASHES_MAGIC " " HASHES_VERSION "\n"

#define FRAME_FILE_PREFIX "frame-"

/* A stream is the frames of one surface, or those marked on one device. Both numbers count from 1. */
struct frame_id {
    uint32_t stream;
    uint64_t number;
};

/* One line of the list. */
struct frame_record {
    struct frame_id id;
    uint32_t width_px, height_px;
    char format[64]; /* without VK_FORMAT_ */
    uint64_t hash, skipped_draw_count;
};

struct frame_text {
    char text[192];
};

/* "000007" in the first stream, and "2-000007" in the second. */
static inline struct frame_text frame_name(struct frame_id id)
{
    struct frame_text name;
    int used = id.stream == 1 ? 0 : snprintf(name.text, sizeof(name.text), "%" PRIu32 "-", id.stream);
    snprintf(name.text + used, sizeof(name.text) - used, "%06" PRIu64, id.number);
    return name;
}

static inline struct frame_text frame_file(struct frame_id id)
{
    struct frame_text file;
    snprintf(file.text, sizeof(file.text), FRAME_FILE_PREFIX "%.32s.png", frame_name(id).text);
    return file;
}

static inline struct frame_text frame_line(const struct frame_record *record)
{
    struct frame_text line;
    snprintf(line.text, sizeof(line.text), "%.32s %" PRIu32 "x%" PRIu32 " %s %016" PRIx64 " %" PRIu64 "\n",
             frame_name(record->id).text, record->width_px, record->height_px, record->format, record->hash,
             record->skipped_draw_count);
    return line;
}
