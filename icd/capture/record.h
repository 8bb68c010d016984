/* What frames and textures share: how an image's level is hashed, and how its record and picture are handed over. */
#pragma once

#include "icd/capture/list_file.h"
#include "icd/capture/png.h"

/* Each plane's slices as tightly packed rows. With `zeros_if_unwritten`, see slice_is_written(). Returns 0 or ENOMEM.
 */
int hash_level(const struct device *device, const struct image *image, uint32_t level, bool zeros_if_unwritten,
               uint64_t *hash);

/* Holds libpng from the first picture on. All zeros is a new one, and one thread at a time may use it. */
struct painter {
    struct png_library *png;
    bool has_warned;
};

void painter_finish(struct painter *painter);

struct png_request {
    struct painter *painter;
    struct device *device;
    struct sheet sheet;
};

/* Adds the request's record to a folder, with its PNG unless `write_png` is NULL. Returns 0 or an errno. */
typedef int record_keeper(const void *folder, const struct request *request, file_writer *write_png,
                          const void *context);

/*
 * Offers the request to `ferry run`, which may leave it out or want its picture, and then keeps it in `folder` unless
 * that is NULL. Returns 0 or an errno.
 */
int record_store(struct request *request, const struct png_request *picture, record_keeper *keep, const void *folder,
                 struct answer *answer);
