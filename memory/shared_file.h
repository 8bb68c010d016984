/* Bytes that other processes can map: a file in memory, which says what it holds and can neither shrink nor grow. */
#pragma once

#include "include/util.h"

enum shared_kind { SHARED_MEMORY = 1, SHARED_FENCE, SHARED_SEMAPHORE, SHARED_TIMELINE };

/* All zeros is none. */
struct shared_file {
    uint8_t *bytes; /* aligned to a page */
    uint64_t size_B;
    int fd;
};

/* The bytes are zeros. Has none when there is no room, or no descriptor. */
struct shared_file shared_file_create(enum shared_kind kind, uint64_t size_B);
/* With a descriptor of its own. Gives none unless `fd` is such a file with at least so many bytes. */
struct shared_file shared_file_open(int fd, enum shared_kind kind, uint64_t size_B);
void shared_file_close(struct shared_file file);

/* A new descriptor, or -1. */
int shared_file_export(const struct shared_file *file);
