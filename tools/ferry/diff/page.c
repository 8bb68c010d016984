/* Writes the page's entries after the style and the script of page.html. */
#include "tools/ferry/diff/page.h"

#include "include/text.h"
#include "tools/ferry/picture/png.h"

#include <diff_page.h>
#include <string.h>

/* More than this makes a browser slow. Pictures over their share of it are cut to the part that first changes. */
#define PICTURES_B (96 << 20)
#define MOST_SHARES 64
#define LEAST_PART_PX 32

enum { PICTURE_DIFFERENCE = SIDE_COUNT, PICTURE_COUNT };

/* For text and for the values of attributes. */
static void put_text(FILE *stream, const char *text)
{
    while (*text) {
        size_t length = printable_length((const uint8_t *)text);
        if (!length)
            fprintf(stream, "\\x%02x", (uint8_t)*text);
        else if (strchr("<>&\"'", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fwrite(text, 1, length, stream);
        text += MAX(length, 1);
    }
}

static void put_base64(FILE *stream, const struct bytes *bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at_B = 0; at_B < bytes->size_B; at_B += 3) {
        uint8_t group[3] = {0};
        size_t group_B = MIN(bytes->size_B - at_B, sizeof(group));
        memcpy(group, bytes->data + at_B, group_B);
        uint32_t bits = group[0] << 16 | group[1] << 8 | group[2];
        for (size_t i = 0; i < 4; i++)
            putc_unlocked(i <= group_B ? digits[bits >> (18 - 6 * i) & 63] : '=', stream);
    }
}

bool page_open(struct page *page, const char *const operands[SIDE_COUNT], size_t entry_count, struct error *error)
{
    *page = (struct page){.room_B = PICTURES_B, .entry_count = entry_count};
    page->stream = open_memstream((char **)&page->text.data, &page->text.size_B);
    if (!page->stream)
        return FAIL(error, "out of memory");
    fputs(PAGE_START "<h1>", page->stream);
    put_text(page->stream, operands[SIDE_OLD]);
    fputs(" &rarr; ", page->stream);
    put_text(page->stream, operands[SIDE_NEW]);
    fputs("</h1>\n<main>\n", page->stream);
    return true;
}

void page_close(struct page *page)
{
    if (page->stream)
        fclose(page->stream);
    free(page->text.data);
}

/* Of at most `side_px` each way, and about the first change. */
static struct rectangle part_of(const struct picture *picture, const struct difference *difference, uint32_t side_px)
{
    struct rectangle part = {0, 0, MIN(side_px, picture->width_px), MIN(side_px, picture->height_px)};
    part.x_px = MIN(MAX(difference->first_x_px, side_px / 2) - side_px / 2, picture->width_px - part.width_px);
    part.y_px = MIN(MAX(difference->first_y_px, side_px / 4) - side_px / 4, picture->height_px - part.height_px);
    return part;
}

/* Without a colour profile, so that the browser shows the stored values. */
static bool encode_part(const struct picture *whole, struct rectangle part, struct bytes *file, struct error *error)
{
    struct picture picture = {part.width_px, part.height_px, whole->bits, .grey = whole->grey,
                              .has_alpha = whole->has_alpha};
    size_t pixel_B = whole->bits / 2, row_B = part.width_px * pixel_B;
    bool ok = picture_allocate(&picture, error);
    for (size_t y = 0; ok && y < part.height_px; y++)
        memcpy((char *)picture.pixels + y * row_B,
               (const char *)whole->pixels + ((part.y_px + y) * whole->width_px + part.x_px) * pixel_B, row_B);
    ok = ok && png_encode(&picture, file, error);
    picture_destroy(&picture);
    return ok;
}

static bool encode_parts(const struct picture pictures[SIDE_COUNT], const struct difference *difference,
                         uint32_t side_px, struct bytes files[PICTURE_COUNT], struct error *error)
{
    bool ok = true;
    for (enum side side = 0; side < SIDE_COUNT && ok; side++)
        if (pictures[side].pixels)
            ok = encode_part(&pictures[side], part_of(&pictures[side], difference, side_px), &files[side], error);
    struct picture drawing = {0};
    if (ok && difference->count_px)
        ok = difference_draw(pictures, difference, part_of(pictures, difference, side_px), &drawing, error) &&
             png_encode(&drawing, &files[PICTURE_DIFFERENCE], error);
    picture_destroy(&drawing);
    return ok;
}

static size_t total_B(const struct bytes files[PICTURE_COUNT])
{
    return files[SIDE_OLD].size_B + files[SIDE_NEW].size_B + files[PICTURE_DIFFERENCE].size_B;
}

static void free_files(struct bytes files[PICTURE_COUNT])
{
    for (size_t i = 0; i < PICTURE_COUNT; i++) {
        free(files[i].data);
        files[i] = (struct bytes){0};
    }
}

static void put_entry(FILE *stream, const struct change *change, const char *detail,
                      const struct difference *difference, const struct rectangle *part,
                      const struct bytes files[PICTURE_COUNT])
{
    static const char *const captions[PICTURE_COUNT] = {"before", "after", "difference"};
    const char *word = change_words[change->kind];
    struct rectangle bounds = difference->bounds;
    fprintf(stream, "<section class=%s data-origin=%u,%u", word, part ? part->x_px : 0, part ? part->y_px : 0);
    if (difference->count_px)
        fprintf(stream, " data-first=%u,%u data-bounds=%u,%u,%u,%u", difference->first_x_px, difference->first_y_px,
                bounds.x_px, bounds.y_px, bounds.width_px, bounds.height_px);
    fprintf(stream, "><header><h2><b>%s</b> ", word);
    put_text(stream, change->title);
    fputs("</h2><p>", stream);
    put_text(stream, detail);
    if (part)
        fprintf(stream, "<p>To keep this page small, it has only %ux%u texels, from (%u, %u).", part->width_px,
                part->height_px, part->x_px, part->y_px);
    fputs("</header>", stream);
    for (size_t i = 0; i < PICTURE_COUNT; i++) {
        fputs("<figure>", stream);
        if (files[i].data) {
            fprintf(stream, "<button><img loading=lazy alt=%s src=\"data:image/png;base64,", captions[i]);
            put_base64(stream, &files[i]);
            fprintf(stream, "\"></button><figcaption>%s</figcaption>", captions[i]);
        }
        fputs("</figure>", stream);
    }
    fputs("</section>\n", stream);
}

bool page_add(struct page *page, const struct change *change, const char *detail,
              const struct picture pictures[SIDE_COUNT], const struct difference *difference, struct error *error)
{
    struct bytes files[PICTURE_COUNT] = {0};
    const struct picture *larger = &pictures[picture_size_px(&pictures[SIDE_NEW]) > picture_size_px(pictures)];
    uint32_t whole_px = MAX(MAX(pictures[SIDE_OLD].width_px, pictures[SIDE_OLD].height_px),
                            MAX(pictures[SIDE_NEW].width_px, pictures[SIDE_NEW].height_px));
    uint32_t side_px = whole_px;
    /* The first entries are those that get looked at, so they may take more than an even share. */
    size_t share_B = page->room_B / MIN(page->entry_count, MOST_SHARES);
    page->entry_count--;
    bool ok;
    while ((ok = encode_parts(pictures, difference, side_px, files, error)) && side_px > LEAST_PART_PX) {
        size_t size_B = total_B(files);
        if (size_B <= share_B)
            break;
        for (; size_B > share_B && side_px > LEAST_PART_PX; size_B /= 4)
            side_px /= 2;
        free_files(files);
    }
    page->room_B -= MIN(total_B(files), page->room_B);
    struct rectangle part = part_of(larger, difference, side_px);
    if (ok)
        put_entry(page->stream, change, detail, difference, side_px < whole_px ? &part : NULL, files);
    free_files(files);
    return ok;
}

bool page_save(struct page *page, const char *summary, const char *path, struct error *error)
{
    fprintf(page->stream, "</main>\n<p id=summary>%s</p>\n", summary);
    if (fflush(page->stream) != 0 || ferror(page->stream))
        return FAIL(error, "not enough memory for the page");
    return file_replace(path, &page->text, error) || FAIL(error, "cannot write '%.256s': %s", path, error->text);
}
