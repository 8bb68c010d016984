/* The processes of a run: all that descend from the command, but for the children that it had before. */
#pragma once

#include "include/array.h"

struct family {
    struct array strangers; /* pid_t: such as the tee of a shell's `> >(tee log)` */
};

/* Comes before the program starts. From then on, processes whose parent dies become children of the command. */
void family_found(struct family *family);
void family_dissolve(struct family *family);

/* Signals the living members, parents before their children, and returns how many there were. Signal 0 only counts. */
size_t family_signal(const struct family *family, int number);
