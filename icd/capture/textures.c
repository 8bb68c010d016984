/* Keeps a list of the process's sampled images, and turns each into a line of textures.txt and a sheet. */
#include "icd/capture/textures.h"

#include "icd/capture/record.h"
#include "icd/capture/texture_folder.h"

#include <sys/queue.h>
#include <unistd.h>

/* For work that is still running when the process exits. */
#define MOST_WAIT_NS UINT64_C(10000000000)

_Static_assert(MAX_LEVELS <= MAX_TEXTURE_LEVELS, "a record has a hash for each level");

struct captured_texture {
    struct device *device;
    struct image *image;
    pid_t owner; /* the child of a fork leaves its parent's textures alone */
    LIST_ENTRY(captured_texture) in_followed, in_changed;
    const void *runner; /* NULL unless it is among the changed */
    bool is_due;        /* its last contents are still to be recorded */
};

static pthread_rwlock_t devices_lock = PTHREAD_RWLOCK_INITIALIZER;
static LIST_HEAD(, device) devices;
static _Atomic pid_t latest_owner;

/* Of all below. It also keeps an image's memory there while it is read. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, captured_texture) followed, changed;
static struct painter painter;

static bool takes_every_upload(const struct device *device)
{
    return device->instance->channel.wishes & WISH_EVERY_UPLOAD;
}

static bool is_texture(const struct image *image)
{
    unsigned contents = 0;
    for (size_t i = 0; i < (size_t)image->format->plane_count * image->level_count * image->followed_layer_count; i++)
        contents |= image->states[i].contents;
    return !(contents & CONTENTS_LACK_DRAW) && ((contents & CONTENTS_WRITTEN) || image_is_mapped(image));
}

static int keep_texture(const void *path, const struct request *request, file_writer *write_png, const void *context)
{
    return texture_folder_add(path, &request->texture, write_png, context);
}

static void report_failure(const struct device *device, const struct image *image, int failure)
{
    char cause[128];
    const char *path = device->settings->textures_path;
    report(device->instance, &(struct report){SEVERITY_ERROR, .objects = {image ? &image->resource.base.label : NULL}},
           "textures cannot be captured%s%.300s: %s", path[0] ? " in " : " for `ferry run`", path,
           failure == FOREIGN_LIST ? "its " TEXTURES_FILE " is not as Ferry writes it; move that file away"
                                   : strerror_r(failure, cause, sizeof(cause)));
}

static void record(const struct captured_texture *texture)
{
    struct device *device = texture->device;
    const struct image *image = texture->image;
    if (texture->owner != getpid() || !is_texture(image))
        return;
    VkExtent3D extent = image->planes[0].extent_px;
    struct request request = {.kind = REQUEST_TEXTURE, .has_picture = device->settings->png.count};
    struct texture_record *line = &request.texture;
    *line =
        (struct texture_record){{0}, extent.width, extent.height, extent.depth, image->layer_count, image->level_count};
    snprintf(line->format, sizeof(line->format), "%s", image->format->name);
    pthread_mutex_lock(&device->instance->lock);
    snprintf(line->name, sizeof(line->name), "%s", image->resource.base.label.name ?: "");
    pthread_mutex_unlock(&device->instance->lock);

    int failure = 0;
    for (uint32_t level = 0; level < image->level_count && !failure; level++)
        failure = hash_level(device, image, level, true, &line->hashes[level]);
    const char *path = device->settings->textures_path;
    failure = failure
                  ?: record_store(&request, &(struct png_request){&painter, device, {image, .is_whole = true}},
                                  keep_texture, path[0] ? path : NULL, &(struct answer){0});
    if (failure)
        report_failure(device, image, failure);
}

void textures_follow(struct device *device, struct image *image)
{
    if (!device->settings->captures_textures || !image_has_usage(image, VK_IMAGE_USAGE_SAMPLED_BIT) || image->texture)
        return;
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        if (!binding_is_live(&image->planes[i].binding))
            return;
    for (uint32_t i = 0; i < image->format->plane_count && image_shares_texels(image); i++)
        binding_remove_poison(device, &image->planes[i].binding);

    struct captured_texture *texture = malloc(sizeof(*texture));
    if (!texture) {
        report_failure(device, image, ENOMEM);
        return;
    }
    /* No submit tells of what the host writes through a mapping. */
    *texture = (struct captured_texture){
        device, image, getpid(), .is_due = !takes_every_upload(device) || image->tiling != VK_IMAGE_TILING_OPTIMAL};
    latest_owner = texture->owner;
    channel_count(&device->instance->channel, COUNT_TEXTURES_DUE, texture->is_due);
    pthread_mutex_lock(&mutex);
    LIST_INSERT_HEAD(&followed, texture, in_followed);
    image->texture = texture;
    pthread_mutex_unlock(&mutex);
}

static void settle(struct captured_texture *texture)
{
    LIST_REMOVE(texture, in_changed);
    texture->runner = NULL;
    record(texture);
}

static void release(struct captured_texture *texture)
{
    if (texture->runner)
        settle(texture);
    else if (texture->is_due)
        record(texture);
    if (texture->is_due && texture->owner == getpid())
        channel_count(&texture->device->instance->channel, COUNT_TEXTURES_DUE, -UINT64_C(1));
    LIST_REMOVE(texture, in_followed);
    texture->image->texture = NULL;
    free(texture);
}

void textures_release(struct image *image)
{
    if (!image->texture)
        return;
    pthread_mutex_lock(&mutex);
    if (image->texture)
        release(image->texture);
    pthread_mutex_unlock(&mutex);
}

void textures_note_write(const struct device *device, struct image *image, const void *runner)
{
    if (!takes_every_upload(device))
        return;
    pthread_mutex_lock(&mutex);
    struct captured_texture *texture = image->texture;
    if (texture) {
        if (!texture->runner)
            LIST_INSERT_HEAD(&changed, texture, in_changed);
        texture->runner = runner;
    }
    pthread_mutex_unlock(&mutex);
}

void textures_settle(const struct device *device, const void *runner)
{
    if (!takes_every_upload(device))
        return;
    pthread_mutex_lock(&mutex);
    for (struct captured_texture *texture = LIST_FIRST(&changed), *next; texture; texture = next) {
        next = LIST_NEXT(texture, in_changed);
        if (texture->runner == runner)
            settle(texture);
    }
    pthread_mutex_unlock(&mutex);
}

static void release_of_device(struct device *device)
{
    pthread_mutex_lock(&mutex);
    for (struct captured_texture *texture = LIST_FIRST(&followed), *next; texture; texture = next) {
        next = LIST_NEXT(texture, in_followed);
        if (texture->device == device)
            release(texture);
    }
    int failure = device->settings->textures_path[0] ? texture_folder_sort(device->settings->textures_path) : 0;
    if (failure)
        report_failure(device, NULL, failure);
    painter_finish(&painter);
    pthread_mutex_unlock(&mutex);
}

void textures_release_all(void)
{
    pthread_rwlock_rdlock(&devices_lock);
    for (struct device *device = LIST_FIRST(&devices); device; device = LIST_NEXT(device, in_capturing))
        release_of_device(device);
    pthread_rwlock_unlock(&devices_lock);
}

static bool never(const void *context)
{
    return false;
}

/* What the program has submitted counts, whether or not it has waited for that. */
static void release_at_exit(void)
{
    if (latest_owner != getpid())
        return;
    pthread_rwlock_rdlock(&devices_lock);
    for (struct device *device = LIST_FIRST(&devices); device; device = LIST_NEXT(device, in_capturing))
        scheduler_wait_while_running(&device->scheduler, (struct wait){never}, MOST_WAIT_NS);
    pthread_rwlock_unlock(&devices_lock);
    textures_release_all();
}

/* Unlike a destructor, it runs while libraries can still be loaded. The C library drops it with the driver. */
static void add_exit_handler(void)
{
    atexit(release_at_exit);
}

void textures_begin(struct device *device)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!device->settings->captures_textures)
        return;
    pthread_once(&once, add_exit_handler);
    latest_owner = getpid();
    pthread_rwlock_wrlock(&devices_lock);
    LIST_INSERT_HEAD(&devices, device, in_capturing);
    pthread_rwlock_unlock(&devices_lock);
}

void textures_end(struct device *device)
{
    if (!device->settings->captures_textures)
        return;
    release_of_device(device);
    pthread_rwlock_wrlock(&devices_lock);
    LIST_REMOVE(device, in_capturing);
    pthread_rwlock_unlock(&devices_lock);
}
