/* The reason for a failure, in words for the user, on its way up to whoever prints it. */
#pragma once

#include "include/util.h"

struct error {
    char text[512];
};

/* Sets the text, of which the old one may be an argument. */
PRINTF_LIKE(2) void error_set(struct error *error, const char *format, ...);

/* For `return FAIL(error, "...")`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)

/* Writes "PROGRAM: TEXT" to standard error as one line, with control characters escaped. */
void error_print(const struct error *error, const char *program);
