/* Parses and prints the lines of a textures.txt. */
#include "tools/ferry/lists/textures.h"

#include <ctype.h>
#include <strings.h>

_Static_assert(TEXTURE_LINE_B <= MAX_LINE_B, "a reader has room for any line");

/* Takes the name, its quotes and the space after them. */
static bool take_name(char **line, struct texture_record *record, struct error *error)
{
    char *c = *line + 1;
    for (size_t length = 0; *c != '"'; length++) {
        if (!*c)
            return FAIL(error, "the name has no closing quote");
        if (length == sizeof(record->name) - 1)
            return FAIL(error, "the name is longer than %zu bytes", length);
        bool is_escape = *c == '\\';
        if (is_escape && (tolower((uint8_t)c[1]) != 'x' || !isxdigit((uint8_t)c[2]) || !isxdigit((uint8_t)c[3])))
            return FAIL(error, "a backslash in a name must start a byte, such as \\x5c");
        record->name[length] = (char)(is_escape ? strtol((char[]){c[2], c[3], '\0'}, NULL, 16) : *c);
        c += is_escape ? strlen("\\xNN") : 1;
    }
    *line = c + 1 + (c[1] == ' ');
    return true;
}

static bool parse_size(const char *word, void *item)
{
    struct texture_record *record = item;
    uint64_t width = 0, height = 0, depth = 1;
    bool valid = take_number(&word, "xX", 1, UINT32_MAX, &width) &&
                 (strpbrk(word, "xX") ? take_number(&word, "xX", 1, UINT32_MAX, &height) &&
                                            take_number(&word, "", 1, UINT32_MAX, &depth)
                                      : take_number(&word, "", 1, UINT32_MAX, &height));
    record->width_px = width;
    record->height_px = height;
    record->depth_px = depth;
    return valid;
}

static bool parse_format(const char *word, void *item)
{
    return parse_format_name(word, ((struct texture_record *)item)->format);
}

static bool parse_layers(const char *word, void *item)
{
    uint64_t count;
    word += strlen(LAYERS_PREFIX);
    bool valid = take_number(&word, "", 1, UINT32_MAX, &count);
    ((struct texture_record *)item)->layer_count = count;
    return valid;
}

static bool parse_level(const char *word, void *item)
{
    struct texture_record *record = item;
    return record->level_count < MAX_TEXTURE_LEVELS && parse_hash(word, &record->hashes[record->level_count++]);
}

static bool parse_texture(char *line, size_t line_number, void *item, struct error *error)
{
    static const struct field size = {parse_size, "a size, such as 40x24, or a name in quotes"};
    static const struct field format = {parse_format, "a format, such as R8G8B8A8_UNORM"};
    static const struct field layers = {parse_layers, "a count of layers, such as " LAYERS_PREFIX "6"};
    static const struct field level = {parse_level, "a level's hash of 16 hexadecimal digits"};
    struct texture_record *record = item;
    record->layer_count = 1;
    bool valid = (line[0] != '"' || take_name(&line, record, error)) && take_field(&line, &size, record, error) &&
                 take_field(&line, &format, record, error);
    if (valid && line && strncasecmp(line, LAYERS_PREFIX, strlen(LAYERS_PREFIX)) == 0)
        valid = take_field(&line, &layers, record, error);
    while (valid && (line || !record->level_count))
        valid = take_field(&line, &level, record, error);
    return valid;
}

static int compare_lines(const void *left, const void *right)
{
    return strcmp(left, right);
}

static bool arrange_textures(struct array *items, struct error *error)
{
    struct keyed_record {
        struct texture_text line;
        struct texture_record record;
    } *keyed = reallocarray(NULL, MAX(items->count, 1), sizeof(*keyed));
    struct texture_record *records = items->items;
    if (!keyed)
        return FAIL(error, "out of memory");
    for (size_t i = 0; i < items->count; i++)
        keyed[i] = (struct keyed_record){texture_line(&records[i]), records[i]};
    qsort(keyed, items->count, sizeof(*keyed), compare_lines);
    for (size_t i = 0; i < items->count; i++)
        records[i] = keyed[i].record;
    free(keyed);
    return true;
}

static char *print_texture(const void *item, char *line)
{
    return stpcpy(line, texture_line(item).text);
}

const struct list_form textures_form = {
    TEXTURES_MAGIC, TEXTURES_VERSION, "texture",     TEXTURE_LINE_B, sizeof(struct texture_record),
    parse_texture,  arrange_textures, print_texture,
};
