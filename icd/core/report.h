/* Messages: each goes to the program's messengers and, as one line, to standard error. Any thread may send them. */
#pragma once

#include "icd/core/object.h"

#include <stdarg.h>

struct instance;

enum severity { SEVERITY_TRACE, SEVERITY_WARNING, SEVERITY_ERROR };

struct report {
    enum severity severity;
    const char *id;                 /* the VUID, or NULL */
    const char *command;            /* the entry point that was called */
    const struct label *objects[4]; /* any may be NULL */
};

/* Allocates nothing, so it also works when memory has run out. */
void report(struct instance *instance, const struct report *header, const char *format, ...) PRINTF_LIKE(3);
void report_list(struct instance *instance, const struct report *header, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
