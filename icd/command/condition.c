/* VK_EXT_conditional_rendering. Of the commands that it governs, only vkCmdClearAttachments does anything here. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

#define WORD_B 4

static void run_nothing(struct execution *execution, const void *data)
{
}

/* The command is recorded so that its references are. */
static void begin_condition(struct command *command, struct buffer_span word, VkConditionalRenderingFlagsEXT flags)
{
    command->work.action = run_nothing;
    command_end(command);
    if (call_is_sound(&command->call))
        command->cmd->conditional =
            (struct conditional_rendering){word, flags & VK_CONDITIONAL_RENDERING_INVERTED_BIT_EXT};
}

static void cmd_begin_conditional(VkCommandBuffer cmd, const VkConditionalRenderingBeginInfoEXT *info)
{
    static const struct call_names names = {"vkCmdBeginConditionalRenderingEXT", "VkConditionalRenderingBeginInfoEXT"};
    static const struct buffer_rules rules = {"predicate's buffer", VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT,
                                              "buffer-parameter",   "buffer-01981",
                                              "buffer-01982",       "offset-01983",
                                              "offset-01983"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct buffer_span buffer;
    check_multiple(&command.call, "offset-01984", "the offset", info->offset, WORD_B);
    if (check_buffer(&command.call, &rules, info->buffer, &buffer))
        check_buffer_range(&command.call, &rules, buffer, info->offset, WORD_B);
    begin_condition(&command, span_from(buffer, info->offset), info->flags);
}

static void cmd_begin_conditional2(VkCommandBuffer cmd, const VkConditionalRenderingBeginInfo2EXT *info)
{
    static const struct call_names names = {"vkCmdBeginConditionalRendering2EXT"};
    static const struct address_rules rules = {"predicate", RANGE_RULES};
    struct command command;
    command_begin(&command, cmd, &names);
    struct buffer_span word;
    check_addresses(&command.call, &rules, (VkDeviceAddressRangeKHR){info->addressRange.address, WORD_B},
                    info->addressFlags, &word);
    begin_condition(&command, word, info->flags);
}

static void cmd_end_conditional(VkCommandBuffer cmd)
{
    command_buffer_from_handle(cmd)->conditional = (struct conditional_rendering){0};
}

const struct entry_point condition_entry_points[] = {
    ENTRY(DEVICE, EXT_conditional_rendering, vkCmdBeginConditionalRenderingEXT, cmd_begin_conditional),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdBeginConditionalRendering2EXT, cmd_begin_conditional2),
    ENTRY(DEVICE, EXT_conditional_rendering, vkCmdEndConditionalRenderingEXT, cmd_end_conditional),
    {0},
};
