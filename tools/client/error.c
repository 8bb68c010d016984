/* Formatting and printing of errors. */
#include "tools/client/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *format, ...)
{
    struct error fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof(fresh.text), format, arguments);
    va_end(arguments);
    *error = fresh;
}

void error_print(const struct error *error, const char *program)
{
    char line[4 * sizeof(error->text)], *end = line;
    for (const unsigned char *c = (const unsigned char *)error->text; *c; c++) {
        if (*c < ' ' || *c == 0x7f)
            end += sprintf(end, "\\x%02x", *c);
        else
            *end++ = (char)*c;
    }
    fprintf(stderr, "%s: %.*s\n", program, (int)(end - line), line);
}
