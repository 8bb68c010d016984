/* The states of a command buffer, the frame around each recorded command, and the execution of secondaries. */
#include "icd/command/command_buffer.h"

#include "icd/core/entry_point.h"

void command_buffer_reset(struct command_buffer *cmd)
{
    recording_release(cmd->recording);
    rendering_reset(&cmd->rendering);
    cmd->recording = NULL;
    cmd->state = COMMAND_BUFFER_INITIAL;
    cmd->result = VK_SUCCESS;
}

const char *command_buffer_state_text(const struct command_buffer *cmd)
{
    static const char *const texts[] = {
        [COMMAND_BUFFER_INITIAL] = "has not been begun",
        [COMMAND_BUFFER_RECORDING] = "has not been ended",
        [COMMAND_BUFFER_EXECUTABLE] = "has been ended",
        [COMMAND_BUFFER_FAILED] = "failed while it was recorded",
    };
    return texts[cmd->state];
}

static void note_result(struct command_buffer *cmd, VkResult result)
{
    if (cmd->result == VK_SUCCESS)
        cmd->result = result;
}

struct call command_begin(VkCommandBuffer handle, const struct call_names *names)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct call call = call_begin(cmd->device, names);
    call.cmd = cmd;
    call.subject = &cmd->base.label;

    REQUIRE(&call, cmd->state == COMMAND_BUFFER_RECORDING, OF_COMMAND "commandBuffer-recording",
            "the command buffer %s", command_buffer_state_text(cmd));
    REQUIRE_STRICT(&call, !names->queues || names->queues & cmd->queue_flags, OF_COMMAND "commandBuffer-cmdpool",
                   "the command needs a queue with one of the flags %#x, but its pool's family has %#x", names->queues,
                   cmd->queue_flags);
    REQUIRE_STRICT(&call, !names->outside_pass || !cmd->rendering.active, OF_COMMAND "renderpass",
                   "the command cannot stand inside a render pass");
    return call;
}

void command_end_deferred(struct call *call, command_replay *replay)
{
    const struct work *work = &call->work;
    if (call_complete(call) && (replay || work->action || work->operations.count || work->claims.count)) {
        struct command *command = recording_add_call(call->cmd->recording, call);
        if (command)
            command->replay = replay;
        else
            call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    note_result(call->cmd, call_end(call));
}

void command_end(struct call *call)
{
    command_end_deferred(call, NULL);
}

void command_buffer_refuse_shader_work(VkCommandBuffer handle, const char *command)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct device *device = cmd->device;
    if (!device->settings->skip_draws) {
        if (cmd->result != VK_ERROR_UNKNOWN)
            report(device->instance, &(struct report){SEVERITY_ERROR, NULL, command, {&cmd->base.label}},
                   "Ferry runs no shaders, so this recording fails; FERRY_DRAWS=skip leaves draws and dispatches out");
        note_result(cmd, VK_ERROR_UNKNOWN);
        return;
    }

    if (cmd->state == COMMAND_BUFFER_RECORDING)
        cmd->recording->skipped_draw_count++;
    if (!atomic_exchange(&device->warned_of_draws, true))
        report(device->instance, &(struct report){SEVERITY_WARNING, NULL, command, {&cmd->base.label}},
               "Ferry runs no shaders; this and all later draws and dispatches are left out (FERRY_DRAWS=skip)");
}

static VkResult begin_command_buffer(VkCommandBuffer handle, const VkCommandBufferBeginInfo *info)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    command_buffer_reset(cmd);
    cmd->recording = recording_create();
    if (!cmd->recording)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    cmd->state = COMMAND_BUFFER_RECORDING;
    if (cmd->secondary && info->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)
        cmd->rendering.active = cmd->rendering.inherited = true;
    return VK_SUCCESS;
}

static VkResult end_command_buffer(VkCommandBuffer handle)
{
    static const struct call_names names = {"vkEndCommandBuffer"};
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct call call = call_begin(cmd->device, &names);
    call.subject = &cmd->base.label;
    REQUIRE(&call, cmd->state == COMMAND_BUFFER_RECORDING, "commandBuffer-00059", "the command buffer %s",
            command_buffer_state_text(cmd));
    note_result(cmd, call_end(&call));
    cmd->state = cmd->result == VK_SUCCESS ? COMMAND_BUFFER_EXECUTABLE : COMMAND_BUFFER_FAILED;
    return cmd->result;
}

static VkResult reset_command_buffer(VkCommandBuffer handle, VkCommandBufferResetFlags flags)
{
    command_buffer_reset(command_buffer_from_handle(handle));
    return VK_SUCCESS;
}

static void replay_command(struct call *call, const struct command *command)
{
    FOR_EACH_ITEM(struct weak_ref *, use, &command->work.uses)
        if (!REQUIRE(call, !(*use)->expired, "pCommandBuffers-00089",
                     "an object that a secondary command buffer uses was destroyed"))
            return;
    command->replay(call->cmd, command->work.data);
}

/* The primary shares the secondary's commands, so nothing is nested when it runs. */
static void append_secondary(struct call *call, const struct recording *secondary)
{
    struct recording *primary = call->cmd->recording;
    primary->skipped_draw_count += secondary->skipped_draw_count;
    FOR_EACH_ITEM(struct command *, command, &secondary->commands) {
        if ((*command)->replay)
            replay_command(call, *command);
        else if (!recording_add_command(primary, *command))
            call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
}

static void cmd_execute_commands(VkCommandBuffer handle, uint32_t count, const VkCommandBuffer *secondaries)
{
    static const struct call_names names = {"vkCmdExecuteCommands"};
    struct call call = command_begin(handle, &names);
    for (uint32_t i = 0; i < count && call_is_sound(&call); i++) {
        const struct command_buffer *secondary = command_buffer_from_handle(secondaries[i]);
        call.subject = &secondary->base.label;
        if (REQUIRE(&call, secondary->state == COMMAND_BUFFER_EXECUTABLE, "pCommandBuffers-00089",
                    "secondary command buffer %u %s", i, command_buffer_state_text(secondary)))
            append_secondary(&call, secondary->recording);
    }
    command_end(&call);
}

const struct entry_point command_buffer_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkBeginCommandBuffer, begin_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkEndCommandBuffer, end_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkResetCommandBuffer, reset_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkCmdExecuteCommands, cmd_execute_commands),
    {0},
};
