/* Command buffers. As in Vulkan, one thread at a time uses a pool and its command buffers. */
#pragma once

#include "icd/command/recording.h"
#include "icd/pass/rendering.h"

enum command_buffer_state {
    COMMAND_BUFFER_INITIAL,
    COMMAND_BUFFER_RECORDING,
    COMMAND_BUFFER_EXECUTABLE,
    COMMAND_BUFFER_FAILED,
};

struct command_buffer {
    struct object base;
    struct device *device;
    VkQueueFlags queue_flags;
    bool secondary;
    struct command_buffer *next, **link; /* in its pool */

    enum command_buffer_state state;
    VkResult result; /* the first failure while recording */
    struct recording *recording;
    struct rendering rendering;
};
DEFINE_HANDLE(command_buffer, VkCommandBuffer)

void command_buffer_reset(struct command_buffer *cmd);

/* Completes "the command buffer ...", for one that cannot be executed. */
const char *command_buffer_state_text(const struct command_buffer *cmd);

/* Every vkCmd* function stands between these two. The second records the call's work, if any, or notes its failure. */
struct call command_begin(VkCommandBuffer handle, const struct call_names *names);
void command_end(struct call *call);

/* Ends a call in a secondary command buffer, whose kept data is recorded by `replay` once the render pass is known. */
void command_end_deferred(struct call *call, command_replay *replay);

/* Fails the recording because of a draw or a dispatch, or leaves that out under FERRY_DRAWS=skip. */
void command_buffer_refuse_shader_work(VkCommandBuffer handle, const char *command);
