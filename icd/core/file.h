/* Writing to files from inside someone else's process. */
#pragma once

#include "include/util.h"

/* Writes all of the bytes to a pipe, a terminal or the end of a file. Returns 0 or an errno. */
int file_append(int fd, const void *bytes, size_t size_B);
