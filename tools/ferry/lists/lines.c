/* Decodes a list's text into lines, and hands each to its form's parser. */
#include "tools/ferry/lists/lines.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BYTE_ORDER_MARK 0xfeff
#define NO_BREAK_SPACE 0xa0
#define DOS_END_OF_FILE 0x1a

/* Text in UTF-8, UTF-16 or UTF-32. */
struct reader {
    const uint8_t *bytes;
    size_t size_B;
    unsigned unit_B;
    bool big_endian;
};

/* Tells the encoding by its mark, or else by the zeros around a first character in ASCII. */
static struct reader reader_of(const uint8_t *file, size_t size_B)
{
    uint8_t start[4] = {1, 1, 1, 1};
    for (size_t i = 0; i < MIN(size_B, sizeof(start)); i++)
        start[i] = file[i];
    bool big_endian = !start[0] || (start[0] == 0xfe && start[1] == 0xff);
    bool little_endian = !start[1] || (start[0] == 0xff && start[1] == 0xfe);
    bool wide = big_endian ? !start[1] : !start[2] && !start[3];
    return (struct reader){file, size_B, !big_endian && !little_endian ? 1 : wide ? 4 : 2, big_endian};
}

/* There must be bytes left. */
static uint32_t take_unit(struct reader *reader)
{
    size_t size_B = MIN(reader->unit_B, reader->size_B);
    uint32_t unit = 0;
    for (size_t i = 0; i < size_B; i++)
        unit = unit << 8 | reader->bytes[reader->big_endian ? i : size_B - 1 - i];
    reader->bytes += size_B;
    reader->size_B -= size_B;
    return unit;
}

/* Joins the bytes of UTF-8 and the surrogates of UTF-16. A unit that does not start a character stands for itself. */
static uint32_t take_character(struct reader *reader)
{
    uint32_t first = take_unit(reader);
    bool is_utf8 = reader->unit_B == 1;
    unsigned more = is_utf8 ? (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0) : first >> 10 == 0xd800 >> 10;
    uint32_t code = !more ? first : is_utf8 ? first & 0x3f >> more : (first & 0x3ff) + 0x40;
    unsigned bits = is_utf8 ? 6 : 10;
    struct reader ahead = *reader;
    for (; more; more--) {
        uint32_t unit = ahead.size_B ? take_unit(&ahead) : 0;
        if (unit >> bits != (is_utf8 ? 0x80u : 0xdc00u) >> bits)
            return first;
        code = code << bits | (unit & ((1 << bits) - 1));
    }
    *reader = ahead;
    return code;
}

static char *put_utf8(char *out, uint32_t code)
{
    if (code < ' ' || code > 0x10ffff)
        code = '?';
    unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(more ? (0xff80 >> more & 0xff) | code >> 6 * more : code);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

/* Takes a line, without its comment and with one space between words. Returns false if that is too long. */
static bool take_line(struct reader *reader, char *line, size_t line_B)
{
    char *end = line, *limit = line + line_B - sizeof(uint32_t);
    bool in_comment = false;
    while (reader->size_B && end < limit) {
        uint32_t code = take_character(reader);
        struct reader ahead = *reader;
        if (code == '\n' || (code == '\r' && (!ahead.size_B || take_unit(&ahead) != '\n')))
            break;
        in_comment |= code == '#';
        if (in_comment || code == BYTE_ORDER_MARK || (code == DOS_END_OF_FILE && !reader->size_B))
            continue;
        if (code != ' ' && code != '\t' && code != '\r' && code != NO_BREAK_SPACE)
            end = put_utf8(end, code);
        else if (end != line && end[-1] != ' ')
            *end++ = ' ';
    }
    end[end != line && end[-1] == ' ' ? -1 : 0] = '\0';
    return end < limit;
}

bool take_number(const char **text, const char *ends, uint64_t least, uint64_t most, uint64_t *value)
{
    const char *start = *text, *end = start;
    for (*value = 0; isdigit((unsigned char)*end); end++)
        *value = add_saturating(multiply_saturating(*value, 10), *end - '0');
    *text = end + (*end != '\0');
    return end != start && (*ends ? *end && strchr(ends, *end) : !*end) && *value >= least && *value <= most;
}

bool parse_format_name(const char *word, char format[64])
{
    size_t length = 0;
    for (; length < 63 && (isalnum((unsigned char)word[length]) || word[length] == '_'); length++)
        format[length] = word[length];
    return !word[length];
}

bool parse_hash(const char *word, uint64_t *hash)
{
    *hash = strtoull(word, NULL, 16);
    return strlen(word) == 16 && strspn(word, "0123456789abcdefABCDEF") == 16;
}

bool take_field(char **line, const struct field *field, void *item, struct error *error)
{
    const char *word = strsep(line, " ");
    if (!word || !*word)
        return FAIL(error, "it ends before %s", field->meaning);
    return field->parse(word, item) || FAIL(error, "'%s' is not %s", word, field->meaning);
}

/* NULL for a line that gives none. */
static const char *version_in(const struct list_form *form, const char *line)
{
    size_t length = strlen(form->magic);
    return strncasecmp(line, form->magic, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

static bool check_version(const struct list_form *form, const char *line, struct error *error)
{
    const char *version = version_in(form, line);
    if (!version)
        return FAIL(error, "the file must start with '%s %s', not '%.40s'", form->magic, form->version, line);
    return strcmp(version, form->version) == 0 ||
           FAIL(error, "this Ferry reads version %s, not '%.40s'", form->version, version);
}

static bool add_item(const struct list_form *form, char *line, size_t number, struct array *items, struct error *error)
{
    if (strncmp(line, "<<<<<<<", 7) == 0)
        return FAIL(error, "a merge left a conflict here");
    void *item = array_push(items, form->item_B);
    return item ? form->parse(line, number, memset(item, 0, form->item_B), error) : FAIL(error, "out of memory");
}

static bool read_items(const struct list_form *form, struct reader reader, struct array *items, struct error *error)
{
    bool has_version = false;
    for (size_t number = 1; reader.size_B; number++) {
        char line[MAX_LINE_B];
        bool valid = take_line(&reader, line, form->line_B) || FAIL(error, "it is too long to be a %s's", form->noun);
        if (valid && !line[0])
            continue;
        if (valid && (!has_version || version_in(form, line)))
            valid = has_version = check_version(form, line, error);
        else if (valid)
            valid = add_item(form, line, number, items, error);
        if (!valid)
            return FAIL(error, "line %zu: %s", number, error->text);
    }
    return has_version || FAIL(error, "the file is empty");
}

bool list_parse(const struct list_form *form, const uint8_t *file, size_t size_B, struct array *items,
                struct error *error)
{
    *items = (struct array){0};
    bool valid = read_items(form, reader_of(file, size_B), items, error) && form->arrange(items, error);
    if (!valid)
        array_free(items);
    return valid;
}

bool list_print(const struct list_form *form, const struct array *items, struct bytes *file, struct error *error)
{
    char *start = reallocarray(NULL, items->count + 1, form->line_B);
    if (!start)
        return FAIL(error, "out of memory");
    char *end = start + sprintf(start, "%s %s\n", form->magic, form->version);
    for (size_t i = 0; i < items->count; i++)
        end = form->print((const char *)items->items + i * form->item_B, end);
    *file = (struct bytes){(uint8_t *)start, end - start};
    return true;
}

/* So that a large file of another kind is not read to its end. */
static bool starts_like_list(const void *form, const uint8_t *start, size_t size_B, struct error *error)
{
    struct array items;
    struct error cause;
    bool valid = list_parse(form, start, size_B, &items, &cause);
    array_free(&items);
    return valid || strncmp(cause.text, FIRST_LINE_FAULT, strlen(FIRST_LINE_FAULT)) != 0 ||
           FAIL(error, "%s", cause.text);
}

bool list_read(const struct list_form *form, const char *path, struct array *items, struct error *error)
{
    struct bytes file;
    bool valid =
        file_read(path, starts_like_list, form, &file, error) && list_parse(form, file.data, file.size_B, items, error);
    free(file.data);
    return valid || FAIL(error, "%s: %s", path, error->text);
}

bool list_write(const struct list_form *form, const char *path, const struct array *items, struct error *error)
{
    struct bytes file = {0};
    bool written = list_print(form, items, &file, error) && file_replace(path, &file, error);
    free(file.data);
    return written || FAIL(error, "%s: %s", path, error->text);
}
