/* An attachment leaves its initial layout at its first use, and takes the final one when the pass ends. */
#include "icd/pass/pass_barriers.h"

#include "icd/command/barrier.h"

#define ATTACHMENT_STAGES \
    (VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT)

/* The dependencies from some subpasses to one, as one. VK_SUBPASS_EXTERNAL is the highest number. */
static bool join_dependencies(const struct render_pass *pass, uint32_t first_src, uint32_t last_src, uint32_t dst,
                              struct dependency *joined)
{
    bool found = false;
    for (const struct pass_dependency *given = pass->dependencies; given < pass->dependencies + pass->dependency_count;
         given++) {
        if (given->dst_subpass != dst || given->src_subpass == dst || given->src_subpass < first_src ||
            given->src_subpass > last_src)
            continue;
        joined->src_stages |= given->dependency.src_stages;
        joined->src_access |= given->dependency.src_access;
        joined->dst_stages |= given->dependency.dst_stages;
        joined->dst_access |= given->dependency.dst_access;
        found = true;
    }
    return found;
}

/* The pass's own accesses follow it, and so do the skipped draws, which a later barrier is for. */
static struct barrier first_transition(const struct render_pass *pass, uint32_t subpass,
                                       const struct pass_aspect *aspect)
{
    struct barrier barrier = {{.dst_stages = ATTACHMENT_STAGES, VK_ACCESS_2_MEMORY_READ_BIT},
                              .new_layout = aspect->first_layout,
                              .transitions = aspect->initial_layout != aspect->first_layout,
                              .discards = aspect->initial_layout == VK_IMAGE_LAYOUT_UNDEFINED};
    join_dependencies(pass, 0, VK_SUBPASS_EXTERNAL, subpass, &barrier.dependency);
    return barrier;
}

/* A barrier after the pass that starts at the attachments' stages is taken to follow it. */
static struct barrier final_transition(const struct render_pass *pass, const struct pass_attachment *attachment,
                                       const struct pass_aspect *aspect)
{
    struct barrier barrier = {{.dst_stages = ATTACHMENT_STAGES},
                              .new_layout = aspect->final_layout,
                              .transitions = aspect->final_layout !=
                                             (attachment->used ? aspect->last_layout : aspect->initial_layout)};
    if (!attachment->used || !join_dependencies(pass, attachment->first_subpass, attachment->last_subpass,
                                                VK_SUBPASS_EXTERNAL, &barrier.dependency)) {
        barrier.dependency.src_stages = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
        barrier.dependency.src_access = VK_ACCESS_2_MEMORY_WRITE_BIT;
    }
    if (!attachment->used)
        join_dependencies(pass, 0, VK_SUBPASS_EXTERNAL, VK_SUBPASS_EXTERNAL, &barrier.dependency);
    return barrier;
}

static void lower_transitions(struct command *command, uint32_t subpass, uint32_t number)
{
    const struct rendering *rendering = &command->cmd->rendering;
    const struct render_pass *pass = rendering->pass;
    const struct pass_attachment *attachment = &pass->attachments[number];
    const struct image_view *view = bound_attachment(rendering, number)->view;
    if (!call_is_sound(&command->call) || !check_view_is_bound(&command->call, view))
        return;

    FOR_EACH_BIT(aspect, view->range.aspects) {
        struct barrier barrier = subpass == VK_SUBPASS_EXTERNAL
                                     ? final_transition(pass, attachment, pass_aspect(attachment, aspect))
                                     : first_transition(pass, subpass, pass_aspect(attachment, aspect));
        barrier.is_of_attachment = true;
        for (struct layer_run run = {0};
             next_layer_run(rendering, pass->view_mask, &run) && run.first < view->range.layer_count;) {
            struct layer_run present = {run.first, MIN(run.count, view->range.layer_count - run.first)};
            barrier.target = image_target(view_layers(view, aspect, present), aspect);
            barrier.box = range_box(&barrier.target.range, NULL);
            /* Without a transition it only tells the layout. */
            if (!barrier.transitions)
                barrier.dependency = (struct dependency){0};
            command_add_barrier(command, &barrier);
        }
    }
}

void lower_pass_barriers(struct command *command, uint32_t subpass)
{
    const struct render_pass *pass = command->cmd->rendering.pass;
    for (const struct pass_dependency *given = pass->dependencies; given < pass->dependencies + pass->dependency_count;
         given++)
        if (given->dst_subpass == subpass && given->src_subpass != subpass)
            command_add_barrier(command, &(struct barrier){given->dependency});

    if (subpass == VK_SUBPASS_EXTERNAL) {
        for (uint32_t number = 0; number < pass->attachment_count; number++)
            lower_transitions(command, subpass, number);
        return;
    }
    const struct subpass *current = &pass->subpasses[subpass];
    for (const uint32_t *number = current->uses; number < current->uses + current->use_count; number++)
        if (pass->attachments[*number].first_subpass == subpass)
            lower_transitions(command, subpass, *number);
}
