/* Turns a frame into a line of hashes.txt and, if it is wanted, a PNG file. */
#include "icd/capture/stream.h"

#include "icd/capture/textures.h"
#include "include/host_clock.h"

#include <string.h>

void stream_init(struct stream *stream)
{
    *stream = (struct stream){.lock = PTHREAD_MUTEX_INITIALIZER};
}

void stream_finish(struct stream *stream)
{
    folder_release_stream(&stream->in_folder);
    painter_finish(&stream->painter);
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

static int keep_frame(const void *folder, const struct request *request, file_writer *write_png, const void *context)
{
    return folder_add_frame(folder, &request->frame, write_png, context);
}

static int store(struct device *device, const struct frame *frame, struct request *request, struct answer *answer)
{
    struct stream *stream = frame->stream;
    pthread_mutex_lock(&stream->lock);
    int failure = take_numbers(stream, device->instance);
    const struct folder *folder = stream->in_folder.folder;
    request->frame.id.stream = folder ? stream->in_folder.number : stream->order;
    request->stream_order = stream->order;
    struct png_request picture = {&stream->painter, device, {frame->image, .is_opaque = frame->opaque}};
    failure = failure ?: record_store(request, &picture, keep_frame, folder, answer);
    pthread_mutex_unlock(&stream->lock);
    return failure;
}

void frame_capture(struct call *call, const struct frame *frame)
{
    const struct image *image = frame->image;
    const struct settings *settings = call->device->settings;
    struct answer answer = {0};
    struct request request = {.kind = REQUEST_FRAME, .has_picture = settings_want_png(settings, frame->number)};
    struct frame_record *record = &request.frame;
    record->id.number = frame->number;
    record->width_px = image->planes[0].extent_px.width;
    record->height_px = image->planes[0].extent_px.height;
    record->skipped_draw_count = frame->skipped_draw_count;
    snprintf(record->format, sizeof(record->format), "%s", image->format->name);

    uint64_t start_ns = clock_now_ns();
    int failure =
        hash_level(call->device, image, 0, false, &record->hash) ?: store(call->device, frame, &request, &answer);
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
    if (answer.is_last) {
        textures_release_all();
        channel_stop(&call->device->instance->channel);
    }
}
