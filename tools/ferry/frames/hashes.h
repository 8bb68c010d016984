/* The list of frames in a hashes.txt, whose format docs/frames.md gives. */
#pragma once

#include "include/frame_name.h"
#include "tools/ferry/file.h"

/* In the order of their names, each name once. */
struct frame_list {
    struct frame_record *frames; /* from malloc */
    size_t count;
};

int frame_id_compare(struct frame_id a, struct frame_id b);

/* Takes the file in any form that an editor or Git leaves it in. An error names the line, and leaves an empty list. */
bool hashes_parse(const uint8_t *file, size_t size_B, struct frame_list *list, struct error *error);

/* The file as the driver would write it. False when out of memory. */
bool hashes_print(const struct frame_list *list, struct bytes *file);
