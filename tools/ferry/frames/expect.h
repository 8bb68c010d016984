/* `ferry run --expect`: holds the frames of a run against a file, or writes them to it. */
#pragma once

#include "tools/ferry/frames/hashes.h"

#include <limits.h>

struct expectation {
    const char *path;
    bool update;

    struct frame_list frames;     /* of the file */
    char folder[PATH_MAX];        /* where the run's frames go */
    bool owns_folder;             /* the user named none */
    uint32_t last_earlier_stream; /* in the folder, from other runs */
    bool keeps_pictures;          /* the user has been pointed to some in the folder */
};

/* Reads the file and has the driver capture: in `scratch_folder`, unless FERRY_CAPTURE names another. */
bool expectation_prepare(struct expectation *expectation, const char *scratch_folder, struct error *error);

/* Prints each frame that differs, is missing or is extra. True if there is none. */
bool expectation_compare(struct expectation *expectation, struct error *error);

bool expectation_update(const struct expectation *expectation, struct error *error);
