/* Parses, orders and compares the frames of a hashes.txt. */
#include "tools/ferry/lists/hashes.h"

#include <string.h>
#include <strings.h>

static bool parse_name(const char *word, void *item)
{
    struct frame_record *record = item;
    uint64_t stream = 1;
    bool valid = (!strchr(word, '-') || take_number(&word, "-", 1, UINT32_MAX, &stream)) &&
                 take_number(&word, "", 1, INT64_MAX, &record->id.number);
    record->id.stream = stream;
    return valid;
}

static bool parse_size(const char *word, void *item)
{
    struct frame_record *record = item;
    uint64_t width = 0, height = 0;
    bool valid = take_number(&word, "xX", 1, UINT32_MAX, &width) && take_number(&word, "", 1, UINT32_MAX, &height);
    record->width_px = width;
    record->height_px = height;
    return valid;
}

static bool parse_format(const char *word, void *item)
{
    return parse_format_name(word, ((struct frame_record *)item)->format);
}

static bool parse_frame_hash(const char *word, void *item)
{
    return parse_hash(word, &((struct frame_record *)item)->hash);
}

static bool parse_draws(const char *word, void *item)
{
    return take_number(&word, "", 0, INT64_MAX, &((struct frame_record *)item)->skipped_draw_count);
}

static bool parse_frame(char *line, size_t line_number, void *item, struct error *error)
{
    static const struct field fields[] = {
        {parse_name, "a frame's number, such as 000001 or 2-000001"},
        {parse_size, "a size, such as 640x480"},
        {parse_format, "a format, such as B8G8R8A8_UNORM"},
        {parse_frame_hash, "a hash of 16 hexadecimal digits"},
        {parse_draws, "the count of skipped draws"},
    };
    struct listed_frame *frame = item;
    for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
        if (!take_field(&line, &fields[i], &frame->record, error))
            return false;
    frame->place = frame->record.id;
    frame->line_number = line_number;
    return !line || FAIL(error, "'%s' follows the last field", strsep(&line, " "));
}

static int compare_places(struct frame_id a, struct frame_id b)
{
    return COMPARE(a.stream, b.stream) ?: COMPARE(a.number, b.number);
}

static int compare_frames(const void *left, const void *right)
{
    const struct listed_frame *a = left, *b = right;
    return compare_places(a->place, b->place) ?: COMPARE(a->line_number, b->line_number);
}

static bool arrange_frames(struct array *items, struct error *error)
{
    struct listed_frame *frames = items->items;
    array_sort(items, sizeof(*frames), compare_frames);
    for (size_t i = 1; i < items->count; i++)
        if (compare_places(frames[i - 1].place, frames[i].place) == 0)
            return FAIL(error, "line %zu: frame %s is already on line %zu", frames[i].line_number,
                        frame_name(frames[i].place).text, frames[i - 1].line_number);

    uint32_t rank = 0, previous = 0;
    FOR_EACH_ITEM(struct listed_frame, frame, items) {
        rank += !rank || frame->place.stream != previous;
        previous = frame->place.stream;
        frame->place.stream = rank;
    }
    return true;
}

static char *print_frame(const void *item, char *line)
{
    return stpcpy(line, frame_line(&((const struct listed_frame *)item)->record).text);
}

const struct list_form hashes_form = {
    HASHES_MAGIC, HASHES_VERSION, "frame", 256, sizeof(struct listed_frame), parse_frame, arrange_frames, print_frame,
};

void frames_pair(const struct array *old, const struct array *new, frame_visitor *visit, void *context)
{
    const struct listed_frame *a = old->items, *b = new->items;
    for (size_t i = 0, j = 0; i < old->count || j < new->count;) {
        int order = j == new->count ? -1 : i == old->count ? 1 : compare_places(a[i].place, b[j].place);
        visit(context, order <= 0 ? &a[i] : NULL, order >= 0 ? &b[j] : NULL);
        i += order <= 0;
        j += order >= 0;
    }
}

struct error frame_difference(const struct frame_record *old, const struct frame_record *new, bool with_draw_counts)
{
    struct error difference;
    difference.text[0] = '\0';
    if (new->width_px != old->width_px || new->height_px != old->height_px)
        error_set(&difference, "its size is %ux%u, not %ux%u", new->width_px, new->height_px, old->width_px,
                  old->height_px);
    else if (strcasecmp(new->format, old->format) != 0)
        error_set(&difference, "its format is %s, not %s", new->format, old->format);
    else if (new->hash != old->hash)
        error_set(&difference, "its hash is %016" PRIx64 ", not %016" PRIx64, new->hash, old->hash);
    else if (with_draw_counts && new->skipped_draw_count != old->skipped_draw_count)
        error_set(&difference, "its count of skipped draws is %" PRIu64 ", not %" PRIu64, new->skipped_draw_count,
                  old->skipped_draw_count);
    return difference;
}
