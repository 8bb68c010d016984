/* The textures of a run: which of them count, and how --expect-textures holds them against a file. */
#pragma once

#include "include/channel.h"
#include "tools/ferry/run/expectation.h"

struct run_textures {
    struct expectation expectation;
    struct array patterns; /* const char *, of --ignore */
    bool takes_every_upload;

    uint64_t count, ignored_count;
    void *seen_tree; /* of tsearch, if it takes every upload */
};

/* Also clears the folder of an earlier run's textures. */
bool textures_prepare(struct run_textures *textures, struct error *error);
void textures_destroy(struct run_textures *textures);

static inline bool textures_are_wanted(const struct run_textures *textures)
{
    return textures->expectation.path || textures->expectation.folder[0];
}

/* Returns a file for the texture's picture, or -1. */
int textures_take(struct run_textures *textures, const struct request *request, struct answer *answer);

/* Prints each texture that differs or is extra; and each that is missing, if the run `is_whole`. */
bool textures_compare(struct run_textures *textures, bool is_whole, struct error *error);
