/* Reads and writes the text of a hashes.txt. */
#include "tools/ferry/frames/hashes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FIELD_COUNT 5
#define MAX_LINE 256
#define BYTE_ORDER_MARK 0xfeff
#define NO_BREAK_SPACE 0xa0
#define DOS_END_OF_FILE 0x1a

/* Text in UTF-8, UTF-16 or UTF-32. All that matters in it is ASCII, so code units need no joining. */
struct reader {
    const uint8_t *bytes;
    size_t size_B;
    unsigned unit_B;
    bool big_endian;
};

struct numbered_frame {
    struct frame_record record;
    size_t line;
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

static bool skip(struct reader *reader, const char *bytes)
{
    size_t size_B = strlen(bytes);
    if (reader->unit_B != 1 || reader->size_B < size_B || memcmp(reader->bytes, bytes, size_B) != 0)
        return false;
    reader->bytes += size_B;
    reader->size_B -= size_B;
    return true;
}

/* There must be bytes left. */
static uint32_t take_unit(struct reader *reader)
{
    if (skip(reader, "\xef\xbb\xbf"))
        return BYTE_ORDER_MARK;
    if (skip(reader, "\xc2\xa0"))
        return NO_BREAK_SPACE;
    size_t size_B = MIN(reader->unit_B, reader->size_B);
    uint32_t unit = 0;
    for (size_t i = 0; i < size_B; i++)
        unit = unit << 8 | reader->bytes[reader->big_endian ? i : size_B - 1 - i];
    reader->bytes += size_B;
    reader->size_B -= size_B;
    return unit;
}

/* Takes a line, without its comment and with one space between words. Returns false if that is too long. */
static bool take_line(struct reader *reader, char line[MAX_LINE])
{
    size_t length = 0;
    bool in_comment = false;
    while (reader->size_B && length < MAX_LINE - 1) {
        uint32_t unit = take_unit(reader);
        struct reader ahead = *reader;
        if (unit == '\n' || (unit == '\r' && (!ahead.size_B || take_unit(&ahead) != '\n')))
            break;
        in_comment |= unit == '#';
        if (in_comment || unit == BYTE_ORDER_MARK || (unit == DOS_END_OF_FILE && !reader->size_B))
            continue;
        if (unit != ' ' && unit != '\t' && unit != '\r' && unit != NO_BREAK_SPACE)
            line[length++] = (char)(unit > ' ' && unit <= '~' ? unit : '?');
        else if (length && line[length - 1] != ' ')
            line[length++] = ' ';
    }
    line[length] = '\0';
    return length < MAX_LINE - 1;
}

/* Reads the digits from `*text` on, which must be followed by one of `ends` or, if that is empty, by nothing. */
static bool take_number(const char **text, const char *ends, uint64_t least, uint64_t most, uint64_t *value)
{
    const char *start = *text, *end = start;
    for (*value = 0; isdigit((unsigned char)*end); end++)
        *value = add_saturating(multiply_saturating(*value, 10), *end - '0');
    *text = end + (*end != '\0');
    return end != start && (*ends ? *end && strchr(ends, *end) : !*end) && *value >= least && *value <= most;
}

static bool parse_name(const char *text, struct frame_record *record)
{
    uint64_t stream = 1;
    bool valid = (!strchr(text, '-') || take_number(&text, "-", 1, UINT32_MAX, &stream)) &&
                 take_number(&text, "", 1, INT64_MAX, &record->id.number);
    record->id.stream = stream;
    return valid;
}

static bool parse_size(const char *text, struct frame_record *record)
{
    uint64_t width = 0, height = 0;
    bool valid = take_number(&text, "xX", 1, UINT32_MAX, &width) && take_number(&text, "", 1, UINT32_MAX, &height);
    record->width_px = width;
    record->height_px = height;
    return valid;
}

static bool parse_format(const char *text, struct frame_record *record)
{
    for (const char *c = text; *c; c++)
        if (!isalnum((unsigned char)*c) && *c != '_')
            return false;
    return snprintf(record->format, sizeof(record->format), "%s", text) < (int)sizeof(record->format);
}

static bool parse_hash(const char *text, struct frame_record *record)
{
    record->hash = strtoull(text, NULL, 16);
    return strlen(text) == 16 && strspn(text, "0123456789abcdefABCDEF") == 16;
}

static bool parse_draws(const char *text, struct frame_record *record)
{
    return take_number(&text, "", 0, INT64_MAX, &record->skipped_draw_count);
}

static bool parse_frame(char *line, struct frame_record *record, struct error *error)
{
    static const struct {
        bool (*parse)(const char *text, struct frame_record *record);
        const char *meaning;
    } fields[FIELD_COUNT] = {
        {parse_name, "a frame's number, such as 000001 or 2-000001"},
        {parse_size, "a size, such as 640x480"},
        {parse_format, "a format, such as B8G8R8A8_UNORM"},
        {parse_hash, "a hash of 16 hexadecimal digits"},
        {parse_draws, "the count of skipped draws"},
    };
    if (strncmp(line, "<<<<<<<", 7) == 0)
        return FAIL(error, "a merge left a conflict here");
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const char *word = strsep(&line, " ");
        if (!word || !*word)
            return FAIL(error, "it ends before %s", fields[i].meaning);
        if (!fields[i].parse(word, record))
            return FAIL(error, "'%s' is not %s", word, fields[i].meaning);
    }
    return !line || !*line || FAIL(error, "'%s' follows the last field", strsep(&line, " "));
}

static bool is_version_line(const char *line)
{
    return strncasecmp(line, HASHES_MAGIC " ", strlen(HASHES_MAGIC " ")) == 0;
}

static bool check_version(const char *line, struct error *error)
{
    if (!is_version_line(line))
        return FAIL(error, "the file must start with '" HASHES_MAGIC " " HASHES_VERSION "', not '%.40s'", line);
    const char *version = line + strlen(HASHES_MAGIC " ");
    return strcmp(version, HASHES_VERSION) == 0 || strcmp(version, HASHES_VERSION " ") == 0 ||
           FAIL(error, "this Ferry reads version " HASHES_VERSION ", not '%.40s'", version);
}

int frame_id_compare(struct frame_id a, struct frame_id b)
{
    return a.stream != b.stream ? (a.stream > b.stream) - (a.stream < b.stream)
                                : (a.number > b.number) - (a.number < b.number);
}

static int compare_frames(const void *left, const void *right)
{
    const struct numbered_frame *a = left, *b = right;
    return frame_id_compare(a->record.id, b->record.id) ?: (a->line > b->line) - (a->line < b->line);
}

static bool add_frame(struct numbered_frame **frames, size_t *count, const struct numbered_frame *frame)
{
    /* There is room up to the next power of two. */
    if (!(*count & (*count - 1))) {
        struct numbered_frame *grown = reallocarray(*frames, MAX(2 * *count, 1), sizeof(*grown));
        if (!grown)
            return false;
        *frames = grown;
    }
    (*frames)[(*count)++] = *frame;
    return true;
}

static bool read_frames(struct reader reader, struct numbered_frame **frames, size_t *count, struct error *error)
{
    bool has_version = false;
    for (size_t number = 1; reader.size_B; number++) {
        char line[MAX_LINE];
        struct numbered_frame frame = {.line = number};
        bool valid = take_line(&reader, line) || FAIL(error, "it is too long to be a frame's");
        if (valid && !line[0])
            continue;
        if (valid && (!has_version || is_version_line(line)))
            valid = has_version = check_version(line, error);
        else if (valid)
            valid = parse_frame(line, &frame.record, error) &&
                    (add_frame(frames, count, &frame) || FAIL(error, "out of memory"));
        if (!valid)
            return FAIL(error, "line %zu: %s", number, error->text);
    }
    return has_version || FAIL(error, "the file is empty");
}

static bool sort_frames(struct numbered_frame *frames, size_t count, struct frame_list *list, struct error *error)
{
    if (!count)
        return true;
    qsort(frames, count, sizeof(*frames), compare_frames);
    for (size_t i = 1; i < count; i++)
        if (frame_id_compare(frames[i - 1].record.id, frames[i].record.id) == 0)
            return FAIL(error, "line %zu: frame %s is already on line %zu", frames[i].line,
                        frame_name(frames[i].record.id).text, frames[i - 1].line);

    list->frames = calloc(count, sizeof(*list->frames));
    if (!list->frames)
        return FAIL(error, "out of memory");
    for (; list->count < count; list->count++)
        list->frames[list->count] = frames[list->count].record;
    return true;
}

bool hashes_parse(const uint8_t *file, size_t size_B, struct frame_list *list, struct error *error)
{
    *list = (struct frame_list){0};
    struct numbered_frame *frames = NULL;
    size_t count = 0;
    bool valid =
        read_frames(reader_of(file, size_B), &frames, &count, error) && sort_frames(frames, count, list, error);
    free(frames);
    return valid;
}

bool hashes_print(const struct frame_list *list, struct bytes *file)
{
    char *start = malloc(sizeof(HASHES_HEADER) + list->count * sizeof(struct frame_text));
    if (!start)
        return false;
    char *end = stpcpy(start, HASHES_HEADER);
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(end, frame_line(&list->frames[i]).text);
    *file = (struct bytes){(uint8_t *)start, end - start};
    return true;
}
