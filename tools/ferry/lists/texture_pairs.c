/* Finds which texture of one list became which of another, and says how the two differ. */
#include "tools/ferry/lists/textures.h"

#include <strings.h>

/* What two textures must have in common to be a pair. */
enum trait {
    SAME_LEVELS = (1 << MAX_TEXTURE_LEVELS) - 1, /* a bit for each level's hash */
    SAME_NAME = 1 << MAX_TEXTURE_LEVELS,
    HAS_NAME = SAME_NAME << 1,
    SAME_SIZE_AND_FORMAT = SAME_NAME << 2,
    SAME_COUNTS = SAME_NAME << 3,
    SAME_SHAPE = SAME_SIZE_AND_FORMAT | SAME_COUNTS,
    SAME_IN_ALL = SAME_LEVELS | SAME_NAME | SAME_SHAPE,
};

static int compare_by(const struct texture_record *a, const struct texture_record *b, unsigned traits)
{
    int order = traits & SAME_NAME ? strcasecmp(a->name, b->name) : 0;
    if (traits & SAME_SIZE_AND_FORMAT)
        order = order ?: COMPARE(a->width_px, b->width_px) ?: COMPARE(a->height_px, b->height_px)
                      ?: COMPARE(a->depth_px, b->depth_px) ?: strcasecmp(a->format, b->format);
    if (traits & SAME_COUNTS)
        order = order ?: COMPARE(a->layer_count, b->layer_count) ?: COMPARE(a->level_count, b->level_count);
    for (uint32_t level = 0; level < MAX_TEXTURE_LEVELS && !order; level++)
        order = traits >> level & 1 ? COMPARE(a->hashes[level], b->hashes[level]) : 0;
    return order;
}

int texture_compare(const void *left, const void *right)
{
    return compare_by(left, right, SAME_IN_ALL);
}

/* The textures of a list that have no partner yet. */
struct singles {
    const struct texture_record **records;
    size_t count;
};

static int compare_singles(const void *left, const void *right, void *traits)
{
    const struct texture_record *const *a = left, *const *b = right;
    return compare_by(*a, *b, *(const unsigned *)traits) ?: texture_compare(*a, *b);
}

static void pair_by(struct singles *old, struct singles *new, unsigned traits, texture_visitor *visit, void *context)
{
    qsort_r(old->records, old->count, sizeof(*old->records), compare_singles, &traits);
    qsort_r(new->records, new->count, sizeof(*new->records), compare_singles, &traits);
    size_t old_count = old->count, new_count = new->count;
    old->count = new->count = 0;
    for (size_t i = 0, j = 0; i < old_count || j < new_count;) {
        int order = j == new_count ? -1 : i == old_count ? 1 : compare_by(old->records[i], new->records[j], traits);
        if (order > 0) {
            new->records[new->count++] = new->records[j++];
            continue;
        }
        const struct texture_record *record = old->records[i++];
        bool has_level = traits & SAME_LEVELS & ((1 << record->level_count) - 1);
        if (order < 0 || ((traits & HAS_NAME) && !record->name[0]) || ((traits & SAME_LEVELS) && !has_level))
            old->records[old->count++] = record;
        else
            visit(context, record, new->records[j++]);
    }
}

static struct singles singles_of(const struct array *list)
{
    struct singles singles = {calloc(list->count + 1, sizeof(*singles.records))};
    for (; singles.records && singles.count < list->count; singles.count++)
        singles.records[singles.count] = (const struct texture_record *)list->items + singles.count;
    return singles;
}

bool textures_pair(const struct array *old, const struct array *new, texture_visitor *visit, void *context)
{
    static const unsigned first_rounds[] = {SAME_IN_ALL, HAS_NAME | SAME_NAME | SAME_SHAPE, HAS_NAME | SAME_NAME,
                                            SAME_SHAPE | SAME_LEVELS};
    struct singles a = singles_of(old), b = singles_of(new);
    bool has_room = a.records && b.records;
    if (has_room) {
        for (size_t i = 0; i < ARRAY_SIZE(first_rounds); i++)
            pair_by(&a, &b, first_rounds[i], visit, context);
        for (uint32_t level = 0; level < MAX_TEXTURE_LEVELS; level++)
            pair_by(&a, &b, SAME_SHAPE | 1 << level, visit, context);
        pair_by(&a, &b, SAME_SHAPE, visit, context);
        pair_by(&a, &b, SAME_SIZE_AND_FORMAT, visit, context);
        for (size_t i = 0; i < a.count; i++)
            visit(context, a.records[i], NULL);
        for (size_t i = 0; i < b.count; i++)
            visit(context, NULL, b.records[i]);
    }
    free(a.records);
    free(b.records);
    return has_room;
}

struct error texture_difference(const struct texture_record *old, const struct texture_record *new)
{
    struct error difference = {""};
    if (compare_by(old, new, SAME_SHAPE)) {
        error_set(&difference, "it has %u level%s, and was %s with %u", new->level_count, plural(new->level_count),
                  texture_title(old).text, old->level_count);
        return difference;
    }
    for (uint32_t level = 0; level < new->level_count; level++)
        if (new->hashes[level] != old->hashes[level])
            error_set(&difference, "%s%s level %u", difference.text, difference.text[0] ? "," : "other texels in",
                      level);
    if (compare_by(old, new, SAME_NAME))
        error_set(&difference, "%s%sit was %s", difference.text, difference.text[0] ? "; " : "",
                  texture_title(old).text);
    return difference;
}
