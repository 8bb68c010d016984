/* Hashes an image band by band, and sends the result to the run and to a folder. */
#include "icd/capture/record.h"

#include "src/hash/kernels.h"

#include <unistd.h>

struct hasher {
    struct hash_state state;
    const struct hash_kernels *kernels;
};

static int hash_band(void *context, const struct band *band)
{
    struct hasher *hasher = context;
    hasher->kernels->add(&hasher->state, band->bytes, band->row_pitch_B * band->row_count);
    return 0;
}

static void hash_zeros(struct hasher *hasher, uint64_t size_B)
{
    static const uint8_t zeros[4096];
    for (uint64_t done_B = 0; done_B < size_B; done_B += sizeof(zeros))
        hasher->kernels->add(&hasher->state, zeros, MIN(size_B - done_B, sizeof(zeros)));
}

int hash_level(const struct device *device, const struct image *image, uint32_t level, bool zeros_if_unwritten,
               uint64_t *hash)
{
    struct hasher hasher = {.kernels = ISA_SELECT(hash_kernels, device->settings->isa)};
    hasher.kernels->start(&hasher.state);
    int failure = 0;
    for (uint32_t i = 0; i < image->format->plane_count; i++) {
        const struct image_plane *plane = &image->planes[i];
        const struct level_layout *layout = &plane->layout.levels[level];
        struct band_request request = {plane, .level = level, .row_alignment_B = 1, .is_quick = true};
        for (; request.slice < layout->slice_count && !failure; request.slice++) {
            if (zeros_if_unwritten && !slice_is_written(image, i, level, request.slice))
                hash_zeros(&hasher, (uint64_t)layout->width_el * layout->height_el * plane->format->element_B);
            else
                failure = bands_read(device->engine, &request, hash_band, &hasher);
        }
    }
    *hash = hasher.kernels->finish(&hasher.state);
    return failure;
}

void painter_finish(struct painter *painter)
{
    png_library_close(painter->png);
    *painter = (struct painter){0};
}

/* A hash is worth having even where a picture is not to be had, so that is only a warning. */
static bool can_paint(const struct png_request *picture)
{
    struct painter *painter = picture->painter;
    painter->png = painter->png ?: png_library_open();
    if (!painter->png && !painter->has_warned)
        report(picture->device->instance, &(struct report){SEVERITY_WARNING},
               "images get a hash but no PNG, since " PNG_LIBRARY " cannot be loaded; FERRY_PNG=off asks for none");
    painter->has_warned |= !painter->png;
    return painter->png;
}

static int paint(const void *context, int fd)
{
    const struct png_request *picture = context;
    return png_write_sheet(picture->painter->png, picture->device->engine, &picture->sheet, fd);
}

int record_store(struct request *request, const struct png_request *picture, record_keeper *keep, const void *folder,
                 struct answer *answer)
{
    bool has_picture = request->has_picture;
    request->has_picture &= !folder;
    int picture_fd, failure = channel_offer(&picture->device->instance->channel, request, answer, &picture_fd);
    if (!failure && folder && !answer->is_left_out)
        failure = keep(folder, request, has_picture && can_paint(picture) ? paint : NULL, picture);
    if (picture_fd >= 0) {
        failure = failure ?: can_paint(picture) ? paint(picture, picture_fd) : 0;
        close(picture_fd);
    }
    return failure;
}
