/* The 64-bit XXH3 hash of bytes that come in pieces. Every instruction set gives the same value. */
#pragma once

#include "include/isa.h"
#include "include/util.h"

#include <stdalign.h>

/* Room for xxHash's state, whose type is private to each copy of the kernels. */
struct hash_state {
    alignas(CACHE_LINE_B) uint8_t bytes[1024];
};

struct hash_kernels {
    void (*start)(struct hash_state *state);
    void (*add)(struct hash_state *state, const void *bytes, size_t size_B);
    uint64_t (*finish)(const struct hash_state *state);
};
ISA_DECLARE(struct hash_kernels, hash_kernels);
