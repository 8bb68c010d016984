/* The reason for a failure, in words for the user, on its way up to whoever prints it. */
#pragma once

#include "include/util.h"

#include <stdio.h>

struct error {
    char text[1024];
};

/* Sets the text, of which the old one may be an argument. */
PRINTF_LIKE(2) void error_set(struct error *error, const char *format, ...);

/* For `return FAIL(error, "...")`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)

/* Writes the text with \xNN for each byte that is no part of a printable character. */
void print_escaped(FILE *stream, const char *text);

/* Writes "PROGRAM: TEXT" to standard error as one line. */
void error_print(const struct error *error, const char *program);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
