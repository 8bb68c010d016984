/* The list of frames in a hashes.txt, whose format docs/frames.md gives. */
#pragma once

#include "include/frame_name.h"
#include "tools/ferry/lists/lines.h"

struct listed_frame {
    struct frame_record record; /* its id names its picture */
    struct frame_id place;      /* what it is compared by: the streams that have frames count from 1, with no gaps */
    size_t line_number;
};

/* Its items are listed frames. Arranging them closes the gaps between their places' streams. */
extern const struct list_form hashes_form;

/* Visits the frames of two arranged lists, place by place. One of the two is NULL where its list has none. */
typedef void frame_visitor(void *context, const struct listed_frame *old, const struct listed_frame *new);
void frames_pair(const struct array *old, const struct array *new, frame_visitor *visit, void *context);

/* Such as "its size is 8x4, not 8x8". Empty if the two agree. */
struct error frame_difference(const struct frame_record *old, const struct frame_record *new, bool with_draw_counts);
