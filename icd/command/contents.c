/* Follows what is in each subresource, and keeps non-coherent memory as far from the host as a GPU may. */
#include "icd/command/contents.h"

#include "icd/resource/image_layouts.h"
#include "src/executor/engine.h"

#include <string.h>

static bool is_host(const struct execution *execution)
{
    return !execution->runner->family;
}

static struct host_view *view_of(const struct target *target)
{
    return target->memory ? memory_of(target->memory)->view : NULL;
}

static void update_view(const struct target *target, const struct box *box, enum view_event event)
{
    if (!view_of(target))
        return;
    struct box coarse = coarse_box(target, box);
    struct span_walk walk = span_walk_start(&coarse.window, &coarse.extent);
    for (struct range span; span_walk_next(&walk, &span);)
        host_view_update(view_of(target), event, (const uint8_t *)(uintptr_t)span.first, span.end - span.first);
}

static bool check_flushed(struct call *call, const struct resource_access *read)
{
    const struct memory *memory = memory_of(read->target.memory);
    struct span_walk walk = span_walk_start(&read->box.window, &read->box.extent);
    for (struct range span; span_walk_next(&walk, &span);) {
        const uint8_t *changed =
            host_view_find_unflushed(memory->view, (const uint8_t *)(uintptr_t)span.first, span.end - span.first);
        if (changed) {
            call->subject = &(read->target.resource ?: read->target.memory)->resource->base.label;
            return refuse(call, NULL,
                          "this command reads byte %td of non-coherent memory, which the host has changed; what is "
                          "missing is vkFlushMappedMemoryRanges",
                          changed - memory->bytes);
        }
    }
    return true;
}

/* Those that any of the target's subresources has. */
static unsigned contents_of(const struct target *target)
{
    unsigned contents = 0;
    if (target->range.image)
        for (struct state_run run = range_states(&target->range); run.first < run.end; run.first++)
            contents |= run.first->contents;
    return contents;
}

static void change_contents(const struct target *target, unsigned removed, unsigned added)
{
    for (struct state_run run = range_states(&target->range); run.first < run.end; run.first++) {
        if ((run.first->contents & (removed | added)) == added)
            continue;
        run.first->contents &= ~removed | added;
        run.first->contents |= added;
    }
}

static void poison(const struct execution *execution, const struct target *target, const struct box *box)
{
    struct operation operation = {OPERATION_FILL, .fill = {box->window, box->extent}};
    memset(operation.fill.element, target->range.image->texture ? 0 : POISON_BYTE, sizeof(operation.fill.element));
    /* A fill cannot fail. */
    engine_run(execution->call.device->engine, &operation, 1);
    update_view(target, box, is_host(execution) ? VIEW_INVALIDATE : VIEW_DEVICE_WRITE);
}

static void pay_poison(const struct execution *execution, struct target target)
{
    const struct image *image = target.range.image;
    uint32_t end = target.range.first_layer + target.range.layer_count;
    if (image->followed_layer_count == 1)
        target.range = image_slices(target.range.image, target.range.aspects, target.range.level, 0, 1);
    else
        target.range.layer_count = 1;
    for (; target.range.first_layer < end; target.range.first_layer += target.range.layer_count) {
        struct box box = range_box(&target.range, NULL);
        if (contents_of(&target) & CONTENTS_OWE_POISON)
            poison(execution, &target, &box);
        change_contents(&target, CONTENTS_OWE_POISON, 0);
    }
}

/*
 * With draws skipped, what a draw should have replaced stays, so poison there would change a right program's frames.
 * An attachment gets it only when it is read with no draw between, and a storage image never.
 * A texture that is captured owes zeros under any stress or none, unless a mapping or an alias may write to it unseen.
 */
void contents_give_up(const struct execution *execution, const struct target *target, const struct box *box,
                      enum stress stress)
{
    const struct settings *settings = execution->call.device->settings;
    const struct image *image = target->range.image;
    /* Poison would give pages to all the blocks of a sparse image that have none. */
    bool poisons = settings->stress & stress && !image->texture && !image->reserved;
    bool defers = settings->skip_draws && image_has_usage(image, SHADER_WRITE_USAGE);
    bool owes = image->texture ? !image_shares_texels(image) && !image->reserved
                               : poisons && defers && !image_has_usage(image, VK_IMAGE_USAGE_STORAGE_BIT);
    if (target_is_covered(target, box))
        change_contents(target, CONTENTS_WRITTEN | CONTENTS_LACK_DRAW, owes ? CONTENTS_OWE_POISON : 0);
    if (poisons && !defers)
        poison(execution, target, box);
}

bool contents_before_access(struct execution *execution, const struct resource_access *access)
{
    const struct target *target = &access->target;
    /* A load that keeps the contents may be for draws to replace them. */
    bool moves_them = access->effect == EFFECT_READ && access->stage != STAGE_COLOR && access->stage != STAGE_FRAGMENT;
    bool leaves_some = access->effect == EFFECT_WRITE && target->range.image && target->range.image->texture &&
                       !target_is_covered(target, &access->box);
    if ((moves_them || leaves_some) && contents_of(target) & CONTENTS_OWE_POISON)
        pay_poison(execution, *target);

    /* The host's commands reach memory as if it were coherent. */
    if (is_host(execution))
        update_view(target, &access->box, VIEW_FLUSH);
    else if (access->effect == EFFECT_READ && execution->runner->tracked && view_of(target))
        return check_flushed(&execution->call, access);
    return true;
}

static void warn_of_readback(const struct call *call, const struct image_range *range)
{
    if (!atomic_exchange(&range->image->warned_of_readback, true))
        report(call->device->instance,
               &(struct report){SEVERITY_WARNING, NULL, call->names->command, {&range->image->resource.base.label}},
               "the %ux%u %s image that is read back lacks a draw that was skipped (FERRY_DRAWS=skip), so these are "
               "not the bytes that a GPU would give",
               range->image->planes[0].extent_px.width, range->image->planes[0].extent_px.height,
               range->image->format->name);
}

static void note_write(const struct execution *execution, const struct resource_access *write)
{
    const struct target *target = &write->target;
    unsigned lack = write->has_source ? contents_of(&write[-1].target) & CONTENTS_LACK_DRAW : 0;
    if (target->range.image)
        change_contents(target, CONTENTS_OWE_POISON | (target_is_covered(target, &write->box) ? CONTENTS_LACK_DRAW : 0),
                        CONTENTS_WRITTEN | lack);
    else if (lack)
        warn_of_readback(&execution->call, &write[-1].target.range);
    if (target->range.image && target->range.image->texture)
        execution->call.device->hooks->after_write(execution->call.device, target->range.image, execution->runner);

    update_view(target, &write->box, is_host(execution) ? VIEW_INVALIDATE : VIEW_DEVICE_WRITE);
    if (is_host(execution) && target->memory)
        tracker_forget(execution->call.device->tracker, write);
}

void contents_after_access(const struct execution *execution, const struct resource_access *access)
{
    if (access->effect == EFFECT_WRITE)
        note_write(execution, access);
    else if (access->effect == EFFECT_DISCARD)
        contents_give_up(execution, &access->target, &access->box, STRESS_DISCARD);
    else if (access->effect == EFFECT_DRAW)
        change_contents(&access->target, CONTENTS_OWE_POISON, CONTENTS_LACK_DRAW);
}
