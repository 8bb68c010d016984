/* Turns a frame into a line of hashes.txt and, if it is wanted, a PNG file. */
#include "icd/capture/stream.h"

#include "icd/capture/bands.h"
#include "icd/capture/png.h"
#include "src/hash/kernels.h"

#include <string.h>
#include <unistd.h>

void stream_init(struct stream *stream)
{
    *stream = (struct stream){.lock = PTHREAD_MUTEX_INITIALIZER};
}

void stream_finish(struct stream *stream)
{
    folder_release_stream(&stream->in_folder);
    png_library_close(stream->png);
    pthread_mutex_destroy(&stream->lock);
}

static int take_numbers(struct stream *stream, const struct instance *instance)
{
    const char *path = instance->settings.capture_path;
    stream->order = stream->order ?: channel_count(&instance->channel, COUNT_STREAMS, 1);
    return stream->in_folder.folder || !path[0] ? 0 : folder_take_stream(&stream->in_folder, path);
}

void stream_reserve(struct stream *stream, const struct instance *instance)
{
    if (!settings_capture(&instance->settings))
        return;
    pthread_mutex_lock(&stream->lock);
    take_numbers(stream, instance);
    pthread_mutex_unlock(&stream->lock);
}

void frame_number(struct frame *frame, struct device *device)
{
    frame->number = ++frame->stream->frame_count;
    frame->skipped_draw_count = atomic_exchange(&device->skipped_draw_count, 0);
}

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

static int hash_image(const struct device *device, const struct image *image, uint64_t *hash)
{
    struct hasher hasher = {.kernels = ISA_SELECT(hash_kernels, device->settings->isa)};
    hasher.kernels->start(&hasher.state);
    int failure = 0;
    for (const struct image_plane *plane = image->planes; plane < image->planes + image->format->plane_count; plane++)
        for (uint32_t slice = 0; slice < plane->layout.levels[0].slice_count && !failure; slice++)
            failure =
                bands_read(device->engine, &(struct band_request){plane, slice, .row_alignment_B = 1, .is_quick = true},
                           hash_band, &hasher);
    *hash = hasher.kernels->finish(&hasher.state);
    return failure;
}

/* A hash is worth having even where a picture is not to be had, so that is only a warning. */
static bool prepare_png(const struct call *call, const struct frame *frame)
{
    struct stream *stream = frame->stream;
    stream->png = stream->png ?: png_library_open();
    if (stream->png && png_can_show(frame->image))
        return true;

    if (!stream->warned_of_png)
        report(call->device->instance, &(struct report){SEVERITY_WARNING, .command = call->names->command},
               "frames get a hash but no PNG, since %s %s; FERRY_PNG=off asks for none",
               stream->png ? frame->image->format->name : PNG_LIBRARY,
               stream->png ? "cannot be converted" : "cannot be loaded");
    stream->warned_of_png = true;
    return false;
}

struct picture {
    const struct frame *frame;
    struct engine *engine;
};

static int write_png(const void *context, int fd)
{
    const struct picture *picture = context;
    const struct frame *frame = picture->frame;
    return png_write_frame(frame->stream->png, picture->engine, frame->image, frame->opaque, fd);
}

/* The run sees the frame first, since it may leave it out, or want the picture of this one alone. */
static int store(const struct call *call, const struct frame *frame, struct request *request, struct answer *answer)
{
    struct stream *stream = frame->stream;
    struct instance *instance = call->device->instance;
    struct picture picture = {frame, call->device->engine};
    bool wants_png = settings_want_png(&instance->settings, frame->number);
    int picture_fd = -1, failure = take_numbers(stream, instance);
    const struct folder *folder = stream->in_folder.folder;

    request->frame.id.stream = folder ? stream->in_folder.number : stream->order;
    request->stream_order = stream->order;
    request->has_picture = wants_png && !folder;
    failure = failure ?: channel_offer(&instance->channel, WISH_FRAMES, request, answer, &picture_fd);
    if (!failure && folder && !answer->is_left_out)
        failure = folder_add_frame(folder, &request->frame, wants_png && prepare_png(call, frame) ? write_png : NULL,
                                   &picture);
    if (picture_fd >= 0) {
        failure = failure ?: prepare_png(call, frame) ? write_png(&picture, picture_fd) : 0;
        close(picture_fd);
    }
    return failure;
}

void frame_capture(struct call *call, const struct frame *frame)
{
    const struct image *image = frame->image;
    const struct settings *settings = call->device->settings;
    struct answer answer = {0};
    struct request request = {.kind = REQUEST_FRAME};
    struct frame_record *record = &request.frame;
    record->id.number = frame->number;
    record->width_px = image->planes[0].extent_px.width;
    record->height_px = image->planes[0].extent_px.height;
    record->skipped_draw_count = frame->skipped_draw_count;
    snprintf(record->format, sizeof(record->format), "%s", image->format->name);

    uint64_t start_ns = clock_now_ns();
    int failure = hash_image(call->device, image, &record->hash);
    pthread_mutex_lock(&frame->stream->lock);
    failure = failure ?: store(call, frame, &request, &answer);
    pthread_mutex_unlock(&frame->stream->lock);
    uint64_t took_us = (clock_now_ns() - start_ns) / 1000;

    char cause[128];
    if (failure)
        refuse(call, NULL, "frame %" PRIu64 " cannot be captured%s%.300s: %s", frame->number,
               settings->capture_path[0] ? " in " : " for `ferry run`", settings->capture_path,
               failure == FOREIGN_LIST ? "its " HASHES_FILE " is not as Ferry writes it; move that file away"
                                       : strerror_r(failure, cause, sizeof(cause)));
    else if (settings->log == LOG_TRACE)
        report(call->device->instance, &(struct report){SEVERITY_TRACE, .command = call->names->command},
               "%s to frame %s: capture %ux%u, %" PRIu64 ".%03" PRIu64 " ms", record->format,
               frame_name(record->id).text, record->width_px, record->height_px, took_us / 1000, took_us % 1000);
    if (answer.is_last)
        channel_stop(&call->device->instance->channel);
}
