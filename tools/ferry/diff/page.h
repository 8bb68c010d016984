/* The page of `ferry diff --html`: one file, with its pictures inside. */
#pragma once

#include "tools/ferry/diff/change.h"

struct page {
    FILE *stream;
    struct bytes text;
    size_t room_B, entry_count; /* that are left, for pictures */
};

/* The caller closes the page, after a failure too. */
bool page_open(struct page *page, const char *const operands[SIDE_COUNT], size_t entry_count, struct error *error);
void page_close(struct page *page);

/* A picture has no pixels where there is none, and the difference counts no texel where they cannot be compared. */
bool page_add(struct page *page, const struct change *change, const char *detail,
              const struct picture pictures[SIDE_COUNT], const struct difference *difference, struct error *error);

bool page_save(struct page *page, const char *summary, const char *path, struct error *error);
