/*
 * Fuzzes the driver with streams of commands, valid and not. Whatever they are, it must not crash, hang, leak or touch
 * a byte outside the resources, and a refused command buffer must never run.
 */
#include "tests/fuzz/commands/world.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>

#define MAX_STEPS 48

static bool lost;

static void begin(VkCommandBuffer cmd, VkCommandBufferUsageFlags flags)
{
    world.cmd = cmd;
    VK(BeginCommandBuffer, cmd,
       INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, .flags = flags,
            INFO(CommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO)));
}

/* Starts a secondary command buffer, or executes the one that was started. */
static void switch_level(void)
{
    if (world.cmd == world.primary) {
        begin(world.secondary, one_in(2) ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0);
        return;
    }
    VK(EndCommandBuffer, world.secondary);
    world.cmd = world.primary;
    VK(CmdExecuteCommands, world.primary, 1, &world.secondary);
}

static void submit(void)
{
    if (world.cmd == world.secondary)
        switch_level();
    VkResult ended = VK(EndCommandBuffer, world.primary);
    if (ended != VK_SUCCESS && ended != VK_ERROR_VALIDATION_FAILED_EXT)
        abort();
    if (ended == VK_SUCCESS || one_in(64)) {
        VK(QueueSubmit, linked.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, &world.primary),
           VK_NULL_HANDLE);
        lost = VK(QueueWaitIdle, linked.queue) == VK_ERROR_DEVICE_LOST;
        if (ended != VK_SUCCESS && !lost)
            abort();
    }
    begin(world.primary, 0);
}

static void replace_resource(void)
{
    uint32_t choice = up_to(7);
    if (choice < 6)
        replace_image(&ANY_OF(world.images));
    else if (choice == 6)
        replace_buffer(&ANY_OF(world.buffers));
    else
        free_some_memory();
}

static step *const steps[] = {
    blit_image,          blit_image,        blit_image,        copy_image,
    copy_image,          copy_buffer_image, copy_buffer_image, copy_memory_image,
    copy_image_indirect, copy_host_image,   resolve_image,     clear_image,
    change_layout,       copy_buffer,       copy_memory,       copy_memory_indirect,
    fill_buffer,         update_buffer,     use_query,         copy_query_results,
    use_event,           begin_rendering,   begin_render_pass, advance_pass,
    clear_attachments,   switch_level,      replace_resource,  replace_resource,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size_B)
{
    input_start(data, size_B);
    world_open();
    forget_pass();
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        replace_buffer(&world.buffers[i]);
        replace_image(&world.images[i]);
    }

    lost = false;
    begin(world.primary, 0);
    for (uint32_t i = 0; i < MAX_STEPS && input_remains() && !lost; i++) {
        ANY_OF(steps)();
        /* One refused command spoils its whole command buffer, so most are short. */
        if (!one_in(3))
            submit();
    }
    submit();
    world_close();
    return 0;
}
