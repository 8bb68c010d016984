/* Libraries that are opened when first needed, so that the driver loads without them. */
#pragma once

#include "include/util.h"

/* Given a list X(function), these make the members of a table of functions, and their names in the same order. */
#define LIBRARY_MEMBER(function) __typeof__(function) *(function);
#define LIBRARY_NAME(function) #function,

/* Fills `table` with the functions of `names`, which ends with NULL. Returns a handle, or NULL if any is missing. */
void *library_open(const char *file, const char *const *names, void *table);
/* Takes NULL. */
void library_close(void *library);
