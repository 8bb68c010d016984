/* `ferry diff`: prints what changed between two folders or two pictures, and may write a page of it. */
#include "tools/ferry/base/command.h"
#include "tools/ferry/diff/page.h"
#include "tools/ferry/picture/storage.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* As those of diff. */
enum { EXIT_SAME, EXIT_DIFFERENT, EXIT_TROUBLE };

enum { FLAG_HTML };
static const struct flag flags[] = {
    [FLAG_HTML] = {"html", "FILE", "also write a page with each picture before and after, and their difference"},
};

struct diff {
    struct client client; /* opened by the first texture file */
    struct page page;     /* has no stream without --html */
    size_t counts[CHANGE_KIND_COUNT], same_count;
};

/* Empty if the pictures are alike. */
static struct error compare_pictures(const struct picture pictures[SIDE_COUNT], struct difference *difference)
{
    const struct picture *old = &pictures[SIDE_OLD], *new = &pictures[SIDE_NEW];
    struct error text = {""};
    if (!old->pixels || !new->pixels)
        error_set(&text, "no picture %s", old->pixels ? "after" : new->pixels ? "before" : "before or after");
    else if (old->width_px != new->width_px || old->height_px != new->height_px)
        error_set(&text, "the picture is %ux%u, not %ux%u", new->width_px, new->height_px, old->width_px,
                  old->height_px);
    else
        *difference = difference_measure(pictures);
    if (difference->count_px)
        error_set(&text, "%" PRIu64 " texel%s, largest difference %u of %u, first at (%u, %u)", difference->count_px,
                  plural(difference->count_px), difference->largest, difference->max, difference->first_x_px,
                  difference->first_y_px);
    return text;
}

static bool report_change(struct diff *diff, const struct change *change, const struct picture pictures[SIDE_COUNT])
{
    struct difference difference = {0};
    struct error detail = {""};
    if (change->kind == CHANGE_CHANGED) {
        detail = compare_pictures(pictures, &difference);
        if (!detail.text[0] && !change->detail[0]) {
            diff->same_count++;
            return true;
        }
        if (change->detail[0])
            error_set(&detail, "%s; %s", change->detail, detail.text[0] ? detail.text : "the pictures look alike");
    }
    diff->counts[change->kind]++;
    printf("%s ", change_words[change->kind]);
    print_escaped(stdout, change->title);
    fputs(detail.text[0] ? ": " : "", stdout);
    print_escaped(stdout, detail.text);
    putchar('\n');
    return !diff->page.stream || page_add(&diff->page, change, detail.text, pictures, &difference, &diff->client.error);
}

static bool examine(struct diff *diff, const struct change *change)
{
    struct picture pictures[SIDE_COUNT] = {0};
    bool ok = true;
    for (enum side side = 0; side < SIDE_COUNT && ok; side++)
        if (change->paths[side] && (change->kind == CHANGE_CHANGED || diff->page.stream))
            ok = picture_load(&diff->client, change->paths[side], &(struct selection){0}, &pictures[side]);
    ok = ok && report_change(diff, change, pictures);
    picture_destroy(&pictures[SIDE_OLD]);
    picture_destroy(&pictures[SIDE_NEW]);
    return ok;
}

static int diff_main(const struct arguments *arguments, struct error *error)
{
    const char *const *operands = (const char *const *)arguments->operands, *page_path = arguments->values[FLAG_HTML];
    struct diff diff = {0};
    struct array changes = {0};
    struct error *cause = &diff.client.error, summary;
    bool ok = changes_find(operands, &changes, &diff.same_count, cause) &&
              (!page_path || page_open(&diff.page, operands, changes.count, cause));
    FOR_EACH_ITEM(struct change, change, &changes)
        ok = ok && examine(&diff, change);

    bool differs = diff.counts[CHANGE_ADDED] || diff.counts[CHANGE_REMOVED] || diff.counts[CHANGE_CHANGED];
    error_set(&summary, "%zu changed, %zu added, %zu removed, %zu the same", diff.counts[CHANGE_CHANGED],
              diff.counts[CHANGE_ADDED], diff.counts[CHANGE_REMOVED], diff.same_count);
    if (ok && differs)
        puts(summary.text);
    ok = ok && (fflush(stdout) == 0 || FAIL(cause, "cannot write to standard output: %s", strerror(errno))) &&
         (!page_path || page_save(&diff.page, summary.text, page_path, cause));
    *error = *cause;
    page_close(&diff.page);
    changes_free(&changes);
    client_close(&diff.client);
    return !ok ? EXIT_TROUBLE : differs ? EXIT_DIFFERENT : EXIT_SAME;
}

const struct subcommand diff_command = {
    .name = "diff",
    .operands = "OLD NEW",
    .summary = "Compares two folders of frames or textures, or two pictures. The status is 0, 1 or 2, as that of diff.",
    .flags = flags,
    .flag_count = ARRAY_SIZE(flags),
    .min_operands = 2,
    .max_operands = 2,
    .main = diff_main,
};
