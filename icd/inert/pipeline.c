/* Shader modules, pipelines, their layouts and their caches. Nothing is compiled, so a cache is only its header. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/inert/object.h"

#include <string.h>

DEFINE_INERT(shader_module, VkShaderModule, SHADER_MODULE)
DEFINE_INERT(layout, VkPipelineLayout, PIPELINE_LAYOUT)
DEFINE_INERT(cache, VkPipelineCache, PIPELINE_CACHE)
DEFINE_DESTROY(pipeline, VkPipeline)

/* Feedback without its valid bit says that there is none. */
static void decline_feedback(const void *chain)
{
    const VkPipelineCreationFeedbackCreateInfo *feedback = FIND_IN_CHAIN(chain, PIPELINE_CREATION_FEEDBACK_CREATE_INFO);
    if (!feedback)
        return;
    *feedback->pPipelineCreationFeedback = (VkPipelineCreationFeedback){0};
    for (uint32_t i = 0; i < feedback->pipelineStageCreationFeedbackCount; i++)
        feedback->pPipelineStageCreationFeedbacks[i] = (VkPipelineCreationFeedback){0};
}

/* Once one has failed the rest are null too, which also satisfies EARLY_RETURN_ON_FAILURE. */
static VkResult create_pipelines(VkDevice device, uint32_t count, const VkAllocationCallbacks *allocator,
                                 VkPipeline *pipelines)
{
    bool failed = false;
    for (uint32_t i = 0; i < count; i++) {
        pipelines[i] = (VkPipeline)(failed ? 0 : inert_create(device, allocator, VK_OBJECT_TYPE_PIPELINE));
        failed = !pipelines[i];
    }
    return failed ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

static VkResult create_graphics_pipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                          const VkGraphicsPipelineCreateInfo *infos,
                                          const VkAllocationCallbacks *allocator, VkPipeline *pipelines)
{
    for (uint32_t i = 0; i < count; i++)
        decline_feedback(infos[i].pNext);
    return create_pipelines(device, count, allocator, pipelines);
}

static VkResult create_compute_pipelines(VkDevice device, VkPipelineCache cache, uint32_t count,
                                         const VkComputePipelineCreateInfo *infos,
                                         const VkAllocationCallbacks *allocator, VkPipeline *pipelines)
{
    for (uint32_t i = 0; i < count; i++)
        decline_feedback(infos[i].pNext);
    return create_pipelines(device, count, allocator, pipelines);
}

static VkResult get_cache_data(VkDevice device, VkPipelineCache cache, size_t *size_B, void *data)
{
    const VkPhysicalDeviceProperties *properties = &device_from_handle(device)->capabilities->properties;
    VkPipelineCacheHeaderVersionOne header = {
        .headerSize = sizeof(header),
        .headerVersion = VK_PIPELINE_CACHE_HEADER_VERSION_ONE,
        .vendorID = properties->vendorID,
        .deviceID = properties->deviceID,
    };
    memcpy(header.pipelineCacheUUID, properties->pipelineCacheUUID, VK_UUID_SIZE);

    if (data && *size_B < sizeof(header)) {
        *size_B = 0;
        return VK_INCOMPLETE;
    }
    if (data)
        memcpy(data, &header, sizeof(header));
    *size_B = sizeof(header);
    return VK_SUCCESS;
}

static VkResult merge_caches(VkDevice device, VkPipelineCache cache, uint32_t count, const VkPipelineCache *sources)
{
    return VK_SUCCESS;
}

const struct entry_point inert_pipeline_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateShaderModule, create_shader_module),
    ENTRY(DEVICE, CORE_1_0, vkDestroyShaderModule, destroy_shader_module),
    ENTRY(DEVICE, CORE_1_0, vkCreatePipelineLayout, create_layout),
    ENTRY(DEVICE, CORE_1_0, vkDestroyPipelineLayout, destroy_layout),
    ENTRY(DEVICE, CORE_1_0, vkCreatePipelineCache, create_cache),
    ENTRY(DEVICE, CORE_1_0, vkDestroyPipelineCache, destroy_cache),
    ENTRY(DEVICE, CORE_1_0, vkGetPipelineCacheData, get_cache_data),
    ENTRY(DEVICE, CORE_1_0, vkMergePipelineCaches, merge_caches),
    ENTRY(DEVICE, CORE_1_0, vkCreateGraphicsPipelines, create_graphics_pipelines),
    ENTRY(DEVICE, CORE_1_0, vkCreateComputePipelines, create_compute_pipelines),
    ENTRY(DEVICE, CORE_1_0, vkDestroyPipeline, destroy_pipeline),
    {0},
};
