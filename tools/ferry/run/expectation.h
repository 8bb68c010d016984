/* What --expect and --expect-textures share: a file of what a run should give, and the pictures of what it should not.
 */
#pragma once

#include "tools/ferry/lists/lines.h"

#include <limits.h>

/* A temporary folder, made for the first picture. All zeros is none yet. */
struct evidence {
    char folder[PATH_MAX];
};

struct expectation {
    const struct list_form *form;
    const char *path;      /* or NULL */
    const char *list_name; /* of such a list in a folder */
    const char *flag;      /* that has the driver write such a folder */
    bool update;
    struct evidence *evidence;
    char folder[PATH_MAX]; /* that the user named, or empty */

    struct array wanted, got; /* the form's items */
    bool ran_out_of_memory;
    size_t fault_count;
    bool has_pictures; /* a fault's message has pointed to one */
    struct error first_fault;
};

/* Reads the file, unless that is to be written, and the folder's path from its variable. */
bool expectation_prepare(struct expectation *expectation, const char *variable, struct error *error);
void expectation_destroy(struct expectation *expectation);

void expectation_add(struct expectation *expectation, const void *item);

/* Puts what the run gave in order. */
bool expectation_arrange(struct expectation *expectation, struct error *error);

/* A new file for the picture of an item that was not expected, or -1. */
int expectation_make_picture(const struct expectation *expectation, const char *name);

/* Counts a fault and prints it, unless many have been. `picture` names a file that may exist, or is NULL. */
void expectation_fault(struct expectation *expectation, const char *text, const char *picture);

/* Says that all matched, with `remark` after that; or else fails, and says how to see and to accept the change. */
bool expectation_conclude(struct expectation *expectation, const char *remark, bool is_acceptable, struct error *error);

bool expectation_update(const struct expectation *expectation, struct error *error);

/* Removes the folder, unless a message has pointed to it. */
void evidence_finish(const struct evidence *evidence, bool is_kept);
