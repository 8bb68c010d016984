/* Command pools and their command buffers. As in Vulkan, one thread at a time uses a pool and all that is in it. */
#pragma once

#include "icd/check/buffer_checks.h"
#include "icd/command/execute.h"
#include "icd/command/rendering_state.h"

struct command_pool {
    struct object base;
    VkAllocationCallbacks allocator;
    const VkQueueFamilyProperties *family;
    struct command_buffer *first;

    /* The lists that the last command was built in, for the next. */
    struct array spare_uses, spare_operations, spare_accesses, spare_barriers;
};

enum command_buffer_state {
    COMMAND_BUFFER_INITIAL,
    COMMAND_BUFFER_RECORDING,
    COMMAND_BUFFER_EXECUTABLE,
    COMMAND_BUFFER_FAILED,
};

struct command_buffer {
    struct object base;
    struct device *device;
    struct command_pool *pool;
    bool secondary;
    struct command_buffer *next, **link; /* in its pool */

    enum command_buffer_state state;
    VkResult result; /* the first failure while recording */
    struct recording *recording;
    struct rendering rendering;
    struct conditional_rendering {
        struct buffer_span word; /* no bytes when there is none; the recording keeps its references */
        bool inverted;
    } conditional;
};
DEFINE_HANDLE(command_buffer, VkCommandBuffer)

/* Refuses the call by `pending_rule` if a queue may still be at it, and resets it all the same. */
void command_buffer_reset(struct command_buffer *cmd, struct call *call, const char *pending_rule);

/* Completes "the command buffer ...", for one that cannot be executed. */
const char *command_buffer_state_text(const struct command_buffer *cmd);

/* Every vkCmd* function stands between these two. The second records the work, if any, or notes the failure. */
void command_begin(struct command *command, VkCommandBuffer handle, const struct call_names *names);
void command_end(struct command *command);

/* As command_begin(), without the rules on where the call may stand: for a further command of one call. */
void command_continue(struct command *command, VkCommandBuffer handle, const struct call_names *names);

/* Ends a command of a secondary command buffer, whose kept data is recorded by `replay` once the render pass is known.
 */
void command_end_deferred(struct command *command, command_replay *replay);

/* Keeps the command buffer's first failure. */
void command_buffer_note_result(struct command_buffer *cmd, VkResult result);
