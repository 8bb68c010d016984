/*
 * Tells a signal that was sent to the whole process group from one sent to this process alone, which the kernel does
 * not. The witness is an idle child in the group: a signal that it has too went to the group.
 */
#pragma once

#include "include/util.h"

#include <sys/types.h>

struct witness {
    pid_t pid; /* 0 if there is none */
    int fd;
};

/* The signals in question must be blocked. `argv` is the end of the command's own. */
void witness_start(struct witness *witness, char *const *argv);
void witness_stop(struct witness *witness);

/* Whether the witness has had this signal since it was last asked. */
bool witness_saw(const struct witness *witness, int number);
