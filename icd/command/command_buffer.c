/* The states of a command buffer, the frame around each recorded command, and the execution of secondaries. */
#include "icd/command/command_buffer.h"

#include "icd/core/entry_point.h"

/* A larger list is not worth keeping. */
#define MOST_SPARE_ITEMS 1024
/* Vulkan allows none without an extension. Running and freeing them takes stack. */
#define MOST_NESTED_SECONDARIES 64

void command_buffer_reset(struct command_buffer *cmd, struct call *call, const char *pending_rule)
{
    call->subject = &cmd->base.label;
    REQUIRE(call, !cmd->recording || !tracker_is_pending(cmd->device->tracker, cmd->recording->last_use), pending_rule,
            "the command buffer is pending: the host has not waited for its last submit");
    call->subject = NULL;
    cmd->conditional = (struct conditional_rendering){0};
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

void command_buffer_note_result(struct command_buffer *cmd, VkResult result)
{
    if (cmd->result == VK_SUCCESS)
        cmd->result = result;
}

/* A command that begins inside another finds no spare list, and brings its own. */
static void take_spare(struct array *list, struct array *spare)
{
    *list = (struct array){spare->items, 0, spare->capacity};
    spare->capacity = 0;
}

static void leave_spare(struct array *list, struct array *spare)
{
    if (spare->capacity || list->capacity > MOST_SPARE_ITEMS)
        return;
    *spare = (struct array){list->items, 0, list->capacity};
    list->capacity = 0;
}

static ALWAYS_INLINE void exchange_lists(struct command *command,
                                         void (*exchange)(struct array *list, struct array *spare))
{
    struct command_pool *pool = command->cmd->pool;
    exchange(&command->call.uses, &pool->spare_uses);
    exchange(&command->work.operations, &pool->spare_operations);
    exchange(&command->work.accesses, &pool->spare_accesses);
    exchange(&command->work.barriers, &pool->spare_barriers);
}

void command_continue(struct command *command, VkCommandBuffer handle, const struct call_names *names)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    command_begin_direct(command, cmd->device, names);
    command->cmd = cmd;
    command->recording = cmd->recording;
    exchange_lists(command, take_spare);

    struct call *call = &command->call;
    call->subject = &cmd->base.label;
    call->family = cmd->pool->family;
    REQUIRE(call, cmd->state == COMMAND_BUFFER_RECORDING, OF_COMMAND "commandBuffer-recording", "the command buffer %s",
            command_buffer_state_text(cmd));
}

void command_begin(struct command *command, VkCommandBuffer handle, const struct call_names *names)
{
    command_continue(command, handle, names);
    struct call *call = &command->call;
    REQUIRE_OFFERED(call, !names->queues || names->queues & call->family->queueFlags,
                    OF_COMMAND "commandBuffer-cmdpool",
                    "the command needs a queue with one of the flags %#x, but its pool's family has %#x", names->queues,
                    call->family->queueFlags);
    REQUIRE_STRICT(call, !names->outside_pass || !command->cmd->rendering.active, OF_COMMAND "renderpass",
                   "the command cannot stand inside a render pass");
}

static bool has_work(const struct command *command)
{
    const struct work *work = &command->work;
    return work->operations.count || work->action || work->accesses.count || work->barriers.count ||
           (work->pass_part == STARTS_PASS && command->call.device->tracker);
}

void command_end_deferred(struct command *command, command_replay *replay)
{
    if (command_complete(command) && (replay || has_work(command)))
        command_store(command, replay);
    exchange_lists(command, leave_spare);
    command_buffer_note_result(command->cmd, command_finish(command));
}

void command_end(struct command *command)
{
    command_end_deferred(command, NULL);
}

static VkResult begin_command_buffer(VkCommandBuffer handle, const VkCommandBufferBeginInfo *info)
{
    static const struct call_names names = {"vkBeginCommandBuffer"};
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct call call = call_begin(cmd->device, &names);
    command_buffer_reset(cmd, &call, "commandBuffer-00049");
    if (call_end(&call) != VK_SUCCESS)
        return call.result;
    cmd->recording = recording_create(cmd->device);
    if (!cmd->recording)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    cmd->recording->simultaneous = info->flags & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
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
    command_buffer_note_result(cmd, call_end(&call));
    cmd->state = cmd->result == VK_SUCCESS ? COMMAND_BUFFER_EXECUTABLE : COMMAND_BUFFER_FAILED;
    return cmd->result;
}

static VkResult reset_command_buffer(VkCommandBuffer handle, VkCommandBufferResetFlags flags)
{
    static const struct call_names names = {"vkResetCommandBuffer"};
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct call call = call_begin(cmd->device, &names);
    command_buffer_reset(cmd, &call, "commandBuffer-00045");
    return call_end(&call);
}

static const struct call_names execute_names = {"vkCmdExecuteCommands"};

/* Commands of a secondary command buffer that follow one another. */
struct stretch {
    const struct recorded *first, *end;
};

static void run_secondary(struct execution *execution, const void *data)
{
    const struct stretch *stretch = data;
    execute_commands(execution->runner, stretch->first, stretch->end);
}

static void record_stretch(struct command_buffer *cmd, struct stretch stretch)
{
    struct command command;
    command_begin(&command, command_buffer_to_handle(cmd), &execute_names);
    if (stretch.first != stretch.end && command_keep(&command, &stretch, sizeof(stretch)))
        command.work.action = run_secondary;
    command_end(&command);
}

static void replay(struct command *execute, const struct recorded *deferred)
{
    FOR_EACH_ITEM(struct weak_ref *, use, &deferred->uses)
        if (!REQUIRE(&execute->call, !(*use)->expired, "pCommandBuffers-00089",
                     "an object that a secondary command buffer uses was destroyed"))
            return;
    deferred->replay(execute->cmd, deferred->work.data);
}

/* The secondary is kept whole. Its commands run from there, but for those that are recorded anew in the render pass. */
static void append_secondary(struct command *execute, struct recording *secondary)
{
    command_keep_secondary(execute, secondary);
    if (!call_is_sound(&execute->call))
        return;
    struct stretch stretch = {secondary->first};
    for (stretch.end = stretch.first; stretch.end; stretch.end = stretch.end->next) {
        if (stretch.end->replay) {
            record_stretch(execute->cmd, stretch);
            replay(execute, stretch.end);
            stretch.first = stretch.end->next;
        }
    }
    record_stretch(execute->cmd, stretch);
}

static void cmd_execute_commands(VkCommandBuffer handle, uint32_t count, const VkCommandBuffer *secondaries)
{
    struct command command;
    command_begin(&command, handle, &execute_names);
    struct call *call = &command.call;
    for (uint32_t i = 0; i < count && call_is_sound(call); i++) {
        const struct command_buffer *secondary = command_buffer_from_handle(secondaries[i]);
        call->subject = &secondary->base.label;
        if (REQUIRE(call, secondary->state == COMMAND_BUFFER_EXECUTABLE, "pCommandBuffers-00089",
                    "secondary command buffer %u %s", i, command_buffer_state_text(secondary)) &&
            REQUIRE(call, secondary->recording->depth < MOST_NESTED_SECONDARIES, NULL,
                    "secondary command buffers are nested more than %d deep", MOST_NESTED_SECONDARIES))
            append_secondary(&command, secondary->recording);
    }
    command_end(&command);
}

const struct entry_point command_buffer_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkBeginCommandBuffer, begin_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkEndCommandBuffer, end_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkResetCommandBuffer, reset_command_buffer),
    ENTRY(DEVICE, CORE_1_0, vkCmdExecuteCommands, cmd_execute_commands),
    {0},
};
