/* Files in a folder that several processes write to. These functions return 0 or an errno. */
#pragma once

#include "include/util.h"

#include <errno.h>

/* Stands for an errno when the folder has a list that this version of Ferry did not write. */
#define FOREIGN_LIST EBADMSG

/* As mkdir -p, and opens the result. */
int folder_make(const char *path, int *fd);

/*
 * Locks on single bytes of a list: byte 0 while it is read or changed. The kernel drops them when a process ends,
 * however it ends. They do not keep apart the threads that share a descriptor.
 */
int list_lock(int fd);
void list_unlock(int fd);
/* `type` is F_WRLCK or F_UNLCK. EAGAIN if another has the byte. */
int list_try_lock(int fd, short type, uint32_t byte);

/* For a locked list that was opened to append. An empty one gets the header first. On failure nothing is added. */
int list_append(int fd, const char *header, const char *line);

typedef int file_writer(const void *context, int fd);

/* The file appears whole or not at all. No one else may be adding one of this name. */
int folder_add_file(int folder_fd, const char *name, file_writer *write_file, const void *context);
