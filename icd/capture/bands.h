/* Reads one slice of an image a few rows at a time, so that no frame is ever copied whole. */
#pragma once

#include "icd/resource/image.h"
#include "src/operation.h"

struct band {
    uint8_t *bytes; /* a copy, which the consumer may change */
    size_t row_pitch_B;
    uint32_t first_row, row_count;
};

/* Returns 0, or an errno that ends the reading. */
typedef int band_consumer(void *context, const struct band *band);

struct band_request {
    const struct image_plane *plane; /* bound and pinned */
    uint32_t slice;
    const struct format
        *format; /* to convert slice 0 to, leaving sRGB values encoded; NULL for the elements as they are */
    uint32_t row_alignment_B;
    uint64_t most_B; /* of a band, unless one row is more; 0 for what suits the cache */
    bool is_quick;   /* the consumer is about as fast as a copy, and any thread may call it */
    uint32_t level;
};

/* Returns 0, ENOMEM or the consumer's errno. */
int bands_read(struct engine *engine, const struct band_request *request, band_consumer *consume, void *context);

/* The blit of whole rows at depth `z`, in texels, to the top of `dst`. It leaves sRGB values encoded. */
struct operation rows_conversion(const struct image_plane *plane, uint32_t level, int32_t z, uint32_t first_row,
                                 uint32_t row_count, const struct format *format, struct surface dst);
