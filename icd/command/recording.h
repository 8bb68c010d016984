/*
 * An arena of commands. It never changes once it is complete, and whoever runs it holds a reference, so any number of
 * queues may run it at once, and its command buffer may be reset or freed meanwhile.
 */
#pragma once

#include "icd/command/work.h"

/* For a command of a secondary command buffer that depends on the render pass: records it anew in the primary. */
typedef void command_replay(struct command_buffer *primary, const void *data);

struct recorded {
    struct recorded *next;
    struct array uses; /* struct weak_ref *; commands in a row that use the same share one list, which has references */
    command_replay *replay;
    struct work work;
};

struct recording {
    atomic_uint references;
    struct recorded *first, *last;
    struct array secondaries; /* struct recording *, each with a reference */
    uint32_t depth;           /* of secondaries in secondaries */
    uint64_t cost_B;          /* UINT64_MAX when it may block */
    uint32_t skipped_draw_count;
    bool simultaneous;     /* it may be submitted while it is pending */
    _Atomic mark last_use; /* set by submits */

    struct page_pool *pages;
    struct chunk *chunk; /* the newest */
    uint8_t *room;
    size_t room_B;
};

/* NULL when out of memory. */
struct recording *recording_create(struct device *device);
void recording_retain(struct recording *recording);
/* Takes NULL. */
void recording_release(struct recording *recording);

/* These three fail the call when memory runs out. */

/* Gives the work `size_B` bytes of data, a copy of `data` unless that is NULL. */
void *command_keep(struct command *command, const void *data, size_t size_B);
/* Stores a complete command at the end of its recording. */
void command_store(struct command *command, command_replay *replay);
/* Keeps a secondary recording for as long as the command's own. */
void command_keep_secondary(struct command *command, struct recording *secondary);
