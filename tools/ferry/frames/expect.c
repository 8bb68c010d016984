/* Finds the frames of one run in the capture folder, and says how they differ from those expected. */
#include "tools/ferry/frames/expect.h"

#include "tools/ferry/environment.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_FAULTS_SHOWN 20

struct path {
    char text[PATH_MAX + sizeof(struct frame_text)];
};

static struct path in_folder(const struct expectation *expectation, const char *name)
{
    struct path path;
    snprintf(path.text, sizeof(path.text), "%s/%s", expectation->folder, name);
    return path;
}

/* So that a large file of another kind is not read to its end. */
static bool starts_like_hashes(const uint8_t *start, size_t size_B, struct error *error)
{
    struct frame_list list;
    struct error cause;
    bool valid = hashes_parse(start, size_B, &list, &cause);
    free(list.frames);
    return valid || strncmp(cause.text, "line 1:", strlen("line 1:")) != 0 || FAIL(error, "%s", cause.text);
}

static bool read_list(const char *path, struct frame_list *list, struct error *error)
{
    struct bytes file;
    bool valid = file_read(path, starts_like_hashes, &file, error) && hashes_parse(file.data, file.size_B, list, error);
    free(file.data);
    return valid || FAIL(error, "%s: %s", path, error->text);
}

static bool read_folder(const struct expectation *expectation, struct frame_list *list, struct error *error)
{
    struct path path = in_folder(expectation, HASHES_FILE);
    struct stat status;
    *list = (struct frame_list){0};
    return stat(path.text, &status) != 0 || !status.st_size || read_list(path.text, list, error);
}

/* Numbers the streams from 1, as in an empty folder, and returns what it took off them. */
static uint32_t renumber(struct frame_list *list)
{
    uint32_t offset = list->count ? list->frames[0].id.stream - 1 : 0;
    for (size_t i = 0; i < list->count; i++)
        list->frames[i].id.stream -= offset;
    return offset;
}

static bool read_run(const struct expectation *expectation, struct frame_list *list, struct error *error)
{
    if (!read_folder(expectation, list, error))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->frames[i].id.stream > expectation->last_earlier_stream)
            list->frames[count++] = list->frames[i];
    list->count = count;
    return true;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool expectation_prepare(struct expectation *expectation, const char *scratch_folder, struct error *error)
{
    if (!expectation->update && access(expectation->path, F_OK) != 0)
        return FAIL(error, "%s does not exist; add --update to write it", expectation->path);
    if (!expectation->update && !read_list(expectation->path, &expectation->frames, error))
        return false;
    renumber(&expectation->frames);

    if (!pin_path_variable("FERRY_CAPTURE", expectation->folder, error))
        return false;
    expectation->owns_folder = !expectation->folder[0];
    if (expectation->owns_folder) {
        snprintf(expectation->folder, sizeof(expectation->folder), "%s", scratch_folder);
        return set_variable("FERRY_CAPTURE", scratch_folder, error) &&
               (!expectation->update || set_variable("FERRY_PNG", "off", error));
    }

    if (is_same_file(expectation->path, in_folder(expectation, HASHES_FILE).text))
        return FAIL(error, "the run would add its frames to %s; copy that out of the capture folder",
                    expectation->path);
    struct frame_list earlier;
    if (!read_folder(expectation, &earlier, error))
        return false;
    expectation->last_earlier_stream = earlier.count ? earlier.frames[earlier.count - 1].id.stream : 0;
    free(earlier.frames);
    return true;
}

/* Empty if the two agree. */
static struct error describe_fault(const struct frame_record *wanted, const struct frame_record *got)
{
    struct error fault = {""};
    if (!got || !wanted)
        error_set(&fault, "is %s", got ? "extra" : "missing");
    else if (got->width_px != wanted->width_px || got->height_px != wanted->height_px)
        error_set(&fault, "differs: its size is %ux%u, not %ux%u", got->width_px, got->height_px, wanted->width_px,
                  wanted->height_px);
    else if (strcasecmp(got->format, wanted->format) != 0)
        error_set(&fault, "differs: its format is %s, not %s", got->format, wanted->format);
    else if (got->hash != wanted->hash)
        error_set(&fault, "differs: its hash is %016" PRIx64 ", not %016" PRIx64, got->hash, wanted->hash);
    else if (got->skipped_draw_count != wanted->skipped_draw_count)
        error_set(&fault, "differs: its count of skipped draws is %" PRIu64 ", not %" PRIu64, got->skipped_draw_count,
                  wanted->skipped_draw_count);
    return fault;
}

struct comparison {
    struct expectation *expectation;
    uint32_t stream_offset;
    size_t fault_count;
    uint64_t skipped_draw_count;
};

static void compare_frame(struct comparison *comparison, struct frame_id id, const struct frame_record *wanted,
                          const struct frame_record *got)
{
    struct expectation *expectation = comparison->expectation;
    struct frame_id captured = {id.stream + comparison->stream_offset, id.number};
    struct path picture = in_folder(expectation, frame_file(captured).text);
    struct error fault = describe_fault(wanted, got);
    comparison->skipped_draw_count += got ? got->skipped_draw_count : 0;
    if (!fault.text[0]) {
        if (expectation->owns_folder)
            unlink(picture.text);
        return;
    }

    bool has_picture = got && access(picture.text, F_OK) == 0;
    expectation->keeps_pictures |= has_picture;
    error_set(&fault, "frame %s %s%s%s", frame_name(id).text, fault.text, has_picture ? "; see " : "",
              has_picture ? picture.text : "");
    if (comparison->fault_count++ < MOST_FAULTS_SHOWN)
        error_print(&fault, "ferry");
}

static void compare_lists(struct comparison *comparison, const struct frame_list *wanted, const struct frame_list *got)
{
    for (size_t i = 0, j = 0; i < wanted->count || j < got->count;) {
        int order = j == got->count      ? -1
                    : i == wanted->count ? 1
                                         : frame_id_compare(wanted->frames[i].id, got->frames[j].id);
        struct frame_id id = order <= 0 ? wanted->frames[i].id : got->frames[j].id;
        compare_frame(comparison, id, order <= 0 ? &wanted->frames[i] : NULL, order >= 0 ? &got->frames[j] : NULL);
        i += order <= 0;
        j += order >= 0;
    }
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

bool expectation_compare(struct expectation *expectation, struct error *error)
{
    struct frame_list got;
    if (!read_run(expectation, &got, error))
        return false;
    struct comparison comparison = {expectation, renumber(&got)};
    compare_lists(&comparison, &expectation->frames, &got);
    free(got.frames);
    if (comparison.fault_count)
        return FAIL(error, "%zu frame%s did not match %s; --update accepts the run as it is", comparison.fault_count,
                    plural(comparison.fault_count), expectation->path);

    struct error note;
    error_set(&note, "%zu frame%s matched %s", got.count, plural(got.count), expectation->path);
    if (comparison.skipped_draw_count)
        error_set(&note, "%s; %" PRIu64 " skipped draw%s went untested", note.text, comparison.skipped_draw_count,
                  plural(comparison.skipped_draw_count));
    error_print(&note, "ferry");
    return true;
}

static bool write_list(const char *path, const struct frame_list *list, struct error *error)
{
    struct bytes file;
    if (!list->count)
        return FAIL(error, "%s is left as it was, since the program presented no frame", path);
    if (!hashes_print(list, &file))
        return FAIL(error, "out of memory");
    bool written = file_replace(path, &file, error);
    free(file.data);
    return written || FAIL(error, "%s: %s", path, error->text);
}

bool expectation_update(const struct expectation *expectation, struct error *error)
{
    struct frame_list got;
    if (!read_run(expectation, &got, error))
        return false;
    renumber(&got);
    bool written = write_list(expectation->path, &got, error);
    free(got.frames);
    if (written) {
        struct error note;
        error_set(&note, "wrote %zu frame%s to %s", got.count, plural(got.count), expectation->path);
        error_print(&note, "ferry");
    }
    return written;
}
