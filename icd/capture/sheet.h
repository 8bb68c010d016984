/* Lays an image's levels and slices out on one picture: each level below the one before, with its slices in rows. */
#pragma once

#include "icd/capture/bands.h"

struct sheet {
    const struct image *image; /* bound and pinned */
    bool is_whole;             /* with all levels and slices that were written; otherwise with only the first */
    bool is_opaque;            /* its alpha means nothing */
};

/* Whether the host may have written to the image through a mapping. */
bool image_is_mapped(const struct image *image);

/* For an image whose states are followed. What was not written is shown, and hashed, as zeros. */
bool slice_is_written(const struct image *image, uint32_t plane, uint32_t level, uint32_t slice);

VkExtent2D sheet_extent_px(const struct sheet *sheet);

/* RGB or RGBA, of 8 or 16 bits: the narrowest that loses nothing; or, for floats, the widest. */
const struct format *sheet_format(const struct sheet *sheet);

/* Hands out the sheet's rows from the top. Returns 0, ENOMEM or the consumer's errno. */
int sheet_read(struct engine *engine, const struct sheet *sheet, band_consumer *consume, void *context);
