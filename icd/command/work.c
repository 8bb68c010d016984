/* Gathers the work of a command. */
#include "icd/command/work.h"

#include "icd/check/data_checks.h"

void command_add_access(struct command *command, struct resource_access access)
{
    struct call *call = &command->call;
    const struct extent *extent = &access.box.extent;
    if (!call->device->keeps_accesses || !extent->width_el || !extent->height_el || !extent->depth)
        return;
    struct resource_access *slot = call_push(call, &command->work.accesses, sizeof(*slot));
    access.region = call->region;
    if (slot)
        *slot = access;
}

void command_add_targets(struct command *command, const struct operation *operation, const struct target *src,
                         const struct target *dst)
{
    struct work *work = &command->work;
    if (src && src->range.image)
        work->src_format = src->range.image->format;
    if (dst->range.image)
        work->dst_format = dst->range.image->format;

    /* What a render pass resolves is what its draws wrote. */
    size_t count = work->accesses.count;
    if (src)
        command_add_access(command,
                           (struct resource_access){*src, operation_source(operation), EFFECT_READ,
                                                    work->pass_part == OUTSIDE_PASS ? command->stage : STAGE_NONE});
    command_add_access(command, (struct resource_access){*dst, operation_destination(operation), EFFECT_WRITE,
                                                         command->stage, .has_source = work->accesses.count > count});
}

void command_add_operation(struct command *command, const struct operation *operation, const struct target *src,
                           const struct target *dst)
{
    struct operation *slot = command_push_operation(command);
    if (slot)
        *slot = *operation;
    if (command->call.device->keeps_accesses)
        command_add_targets(command, operation, src, dst);
}

bool command_complete(struct command *command)
{
    struct work *work = &command->work;
    if (!call_is_sound(&command->call))
        return false;
    operations_order(work->operations.items, work->operations.count);
    if (command->call.strict)
        check_overlaps(&command->call, &work->operations, &work->accesses);
    return call_is_sound(&command->call);
}

VkResult command_finish(struct command *command)
{
    array_free(&command->work.operations);
    array_free(&command->work.accesses);
    array_free(&command->work.barriers);
    array_free(&command->work.depth_claims);
    return call_end(&command->call);
}
