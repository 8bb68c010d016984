/* The table of stages. Where several of Vulkan's are one here, a dependency on any counts for all. */
#include "icd/hazard/scope.h"

#define AT(NAME) VK_PIPELINE_STAGE_2_##NAME##_BIT
#define BY(NAME) VK_ACCESS_2_##NAME##_BIT
#define AFTER(NAME) STAGE_BIT(STAGE_##NAME)

#define TRANSFER(NAME)                                                                              \
    {                                                                                               \
        {#NAME, "TRANSFER_READ", "TRANSFER_WRITE"}, AT(NAME) | AT(ALL_TRANSFER), BY(TRANSFER_READ), \
            BY(TRANSFER_WRITE), AFTER(COPY_INDIRECT)                                                \
    }

/* A load that keeps the contents is followed by draws that write them, so either access will do for it. */
static const struct stage_row {
    struct stage_words words;
    VkPipelineStageFlags2 flags;
    VkAccessFlags2 read, write;
    stage_set earlier; /* besides the top */
} rows[STAGE_COUNT] = {
    [STAGE_TOP] = {{"TOP_OF_PIPE"}, AT(TOP_OF_PIPE)},
    [STAGE_COPY_INDIRECT] = {{"COPY_INDIRECT", "INDIRECT_COMMAND_READ"},
                             VK_PIPELINE_STAGE_2_COPY_INDIRECT_BIT_KHR,
                             BY(INDIRECT_COMMAND_READ)},
    [STAGE_COPY] = TRANSFER(COPY),
    [STAGE_BLIT] = TRANSFER(BLIT),
    [STAGE_RESOLVE] = TRANSFER(RESOLVE),
    [STAGE_CLEAR] = TRANSFER(CLEAR),
    [STAGE_COMPUTE] = {{"COMPUTE_SHADER"}, AT(DRAW_INDIRECT) | AT(COMPUTE_SHADER)},
    [STAGE_GEOMETRY] = {{"VERTEX_SHADER"},
                        AT(ALL_GRAPHICS) | AT(DRAW_INDIRECT) | AT(VERTEX_INPUT) | AT(INDEX_INPUT) |
                            AT(VERTEX_ATTRIBUTE_INPUT) | AT(PRE_RASTERIZATION_SHADERS) | AT(VERTEX_SHADER) |
                            AT(TESSELLATION_CONTROL_SHADER) | AT(TESSELLATION_EVALUATION_SHADER) | AT(GEOMETRY_SHADER) |
                            VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT | VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT |
                            VK_PIPELINE_STAGE_2_TRANSFORM_FEEDBACK_BIT_EXT |
                            VK_PIPELINE_STAGE_2_CONDITIONAL_RENDERING_BIT_EXT},
    [STAGE_FRAGMENT] = {{"EARLY_FRAGMENT_TESTS", "DEPTH_STENCIL_ATTACHMENT_READ", "DEPTH_STENCIL_ATTACHMENT_WRITE"},
                        AT(ALL_GRAPHICS) | AT(EARLY_FRAGMENT_TESTS) | AT(FRAGMENT_SHADER) | AT(LATE_FRAGMENT_TESTS),
                        BY(DEPTH_STENCIL_ATTACHMENT_READ) | BY(DEPTH_STENCIL_ATTACHMENT_WRITE) | BY(MEMORY_WRITE),
                        BY(DEPTH_STENCIL_ATTACHMENT_WRITE),
                        AFTER(GEOMETRY)},
    [STAGE_COLOR] = {{"COLOR_ATTACHMENT_OUTPUT", "COLOR_ATTACHMENT_READ", "COLOR_ATTACHMENT_WRITE"},
                     AT(ALL_GRAPHICS) | AT(COLOR_ATTACHMENT_OUTPUT),
                     BY(COLOR_ATTACHMENT_READ) | BY(COLOR_ATTACHMENT_WRITE) | BY(MEMORY_WRITE),
                     BY(COLOR_ATTACHMENT_WRITE),
                     AFTER(GEOMETRY) | AFTER(FRAGMENT)},
    [STAGE_BOTTOM] = {{"BOTTOM_OF_PIPE"}, AT(BOTTOM_OF_PIPE), .earlier = AFTER(BOTTOM) - 1},
    [STAGE_HOST] = {{"HOST", "HOST_READ"}, AT(HOST), BY(HOST_READ)},
};

struct scopes scopes_of(const struct dependency *dependency)
{
    struct scopes scopes = {.before = AFTER(TOP), .after = AFTER(BOTTOM)};
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
        const struct stage_row *row = &rows[stage];
        VkPipelineStageFlags2 flags = row->flags | (stage == STAGE_HOST ? 0 : AT(ALL_COMMANDS));
        if (dependency->src_stages & flags) {
            scopes.before |= STAGE_BIT(stage) | row->earlier;
            if (row->write && dependency->src_access & (row->write | BY(MEMORY_WRITE)))
                scopes.writers |= STAGE_BIT(stage);
        }
        if (dependency->dst_stages & flags && row->read && dependency->dst_access & (row->read | BY(MEMORY_READ)))
            scopes.readers |= STAGE_BIT(stage);
        if (dependency->dst_stages & flags || (stage != STAGE_HOST && scopes.after & (row->earlier | AFTER(TOP))))
            scopes.after |= STAGE_BIT(stage);
    }
    return scopes;
}

struct stage_words stage_words(enum stage stage)
{
    return rows[stage].words;
}
