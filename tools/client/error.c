/* Formatting and printing of errors. */
#include "tools/client/error.h"

#include "include/text.h"

#include <stdarg.h>

void error_set(struct error *error, const char *format, ...)
{
    struct error fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof(fresh.text), format, arguments);
    va_end(arguments);
    *error = fresh;
}

void print_escaped(FILE *stream, const char *text)
{
    while (*text) {
        size_t run_B = 0;
        for (size_t length; (length = printable_length((const uint8_t *)text + run_B));)
            run_B += length;
        if (run_B)
            fwrite(text, 1, run_B, stream);
        else
            fprintf(stream, "\\x%02x", (uint8_t)*text);
        text += MAX(run_B, 1);
    }
}

void error_print(const struct error *error, const char *program)
{
    fprintf(stderr, "%s: ", program);
    print_escaped(stderr, error->text);
    fputc('\n', stderr);
}
