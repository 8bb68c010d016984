/* Reads a list with a record on each line, in any form that an editor or Git leaves it in. */
#pragma once

#include "include/array.h"
#include "tools/ferry/base/file.h"

#define MAX_LINE_B 1536

/* How the error starts for a file that is no such list at all. */
#define FIRST_LINE_FAULT "line 1:"

struct list_form {
    const char *magic, *version; /* the words of the first line */
    const char *noun;
    size_t line_B; /* at most MAX_LINE_B */
    size_t item_B;
    /* Gets a line in UTF-8, without its comment and with one space between words, and an item of zeros. */
    bool (*parse)(char *line, size_t line_number, void *item, struct error *error);
    /* Puts the items in their order, and checks them against each other. */
    bool (*arrange)(struct array *items, struct error *error);
    /* Returns the end of the item's line. */
    char *(*print)(const void *item, char *line);
};

/* An error names the line, and leaves no items. */
bool list_parse(const struct list_form *form, const uint8_t *file, size_t size_B, struct array *items,
                struct error *error);
bool list_print(const struct list_form *form, const struct array *items, struct bytes *file, struct error *error);

/* The same for a file, which an error names. */
bool list_read(const struct list_form *form, const char *path, struct array *items, struct error *error);
bool list_write(const struct list_form *form, const char *path, const struct array *items, struct error *error);

/* What the forms' parsers share. Each is false for a word of another kind. */

/* Reads the digits from `*text` on, which must be followed by one of `ends` or, if that is empty, by nothing. */
bool take_number(const char **text, const char *ends, uint64_t least, uint64_t most, uint64_t *value);
bool parse_format_name(const char *word, char format[64]);
bool parse_hash(const char *word, uint64_t *hash);

struct field {
    bool (*parse)(const char *word, void *item);
    const char *meaning;
};

/* Takes one word from the front of `*line`. */
bool take_field(char **line, const struct field *field, void *item, struct error *error);
