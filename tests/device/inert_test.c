/* Objects and commands that only shaders use: they can be made and bound, and drawing with them is refused. */
#include "tests/device/direct.h"

static VkDescriptorSetLayout layout_of_samplers(uint32_t count)
{
    return CREATE(DescriptorSetLayout, DESCRIPTOR_SET_LAYOUT, .bindingCount = 1,
                  .pBindings = &(VkDescriptorSetLayoutBinding){0, VK_DESCRIPTOR_TYPE_SAMPLER, count,
                                                               VK_SHADER_STAGE_COMPUTE_BIT});
}

static VkDescriptorPool pool_of_samplers(uint32_t sets, uint32_t samplers)
{
    return CREATE(DescriptorPool, DESCRIPTOR_POOL, .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                  .maxSets = sets, .poolSizeCount = 1,
                  .pPoolSizes = &(VkDescriptorPoolSize){VK_DESCRIPTOR_TYPE_SAMPLER, samplers});
}

static VkResult allocate_set(VkDescriptorPool pool, VkDescriptorSetLayout layout, VkDescriptorSet *set)
{
    return vkAllocateDescriptorSets(gpu.device,
                                    INFO(DescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = pool, .descriptorSetCount = 1, .pSetLayouts = &layout),
                                    set);
}

static void a_pool_runs_out_of_descriptors_and_of_sets_and_gets_them_back(void **state)
{
    VkDescriptorPool pool = pool_of_samplers(3, 8);
    VkDescriptorSetLayout one = layout_of_samplers(1), five = layout_of_samplers(5);
    VkDescriptorSet sets[3], extra;
    for (int round = 0; round < 2; round++) {
        assert_vk(allocate_set(pool, one, &sets[0]));
        assert_vk(allocate_set(pool, five, &sets[1]));
        assert_result(allocate_set(pool, five, &extra), VK_ERROR_OUT_OF_POOL_MEMORY);
        assert_vk(allocate_set(pool, one, &sets[2]));
        assert_result(allocate_set(pool, one, &extra), VK_ERROR_OUT_OF_POOL_MEMORY);
        assert_vk(vkFreeDescriptorSets(gpu.device, pool, 2, (VkDescriptorSet[]){sets[1], VK_NULL_HANDLE}));
        assert_vk(allocate_set(pool, five, &sets[1]));
        assert_vk(vkResetDescriptorPool(gpu.device, pool, 0));
    }
}

static void a_cache_is_a_header_that_matches_the_device(void **state)
{
    VkPipelineCache cache = CREATE(PipelineCache, PIPELINE_CACHE);
    uint32_t words[8] = {0};
    size_t size_B = 31;
    assert_result(vkGetPipelineCacheData(gpu.device, cache, &size_B, words), VK_INCOMPLETE);
    assert_int_equal(size_B + words[0], 0);
    assert_vk(vkGetPipelineCacheData(gpu.device, cache, &size_B, NULL));
    assert_int_equal(size_B, 32);
    assert_vk(vkGetPipelineCacheData(gpu.device, cache, &size_B, words));
    assert_bytes(words, ((uint32_t[]){32, 1, gpu.properties.vendorID, gpu.properties.deviceID}), 16);
    assert_bytes(words + 4, gpu.properties.pipelineCacheUUID, VK_UUID_SIZE);
}

static VkPipeline make_compute_pipeline(VkPipelineLayout layout, const void *next)
{
    /* An empty compute shader, one instruction a line. */
    static const uint32_t code[] = {
        0x07230203, 0x10000, 0,  5,   0,    /* the header */
        0x20011,    1,                      /* OpCapability Shader */
        0x3000e,    0,       1,             /* OpMemoryModel Logical GLSL450 */
        0x4000f,    5,       1,  'm',       /* OpEntryPoint GLCompute %1 "m" */
        0x60010,    1,       17, 1,   1, 1, /* OpExecutionMode %1 LocalSize 1 1 1 */
        0x20013,    2,                      /* %2 = OpTypeVoid */
        0x30021,    3,       2,             /* %3 = OpTypeFunction %2 */
        0x50036,    2,       1,  0,   3,    /* %1 = OpFunction %2 None %3 */
        0x200f8,    4,                      /* %4 = OpLabel */
        0x100fd,                            /* OpReturn */
        0x10038,                            /* OpFunctionEnd */
    };
    VkShaderModule module = CREATE(ShaderModule, SHADER_MODULE, .codeSize = sizeof(code), .pCode = code);
    const VkComputePipelineCreateInfo *info =
        INFO(ComputePipelineCreateInfo, COMPUTE_PIPELINE_CREATE_INFO, .pNext = next, .layout = layout,
             .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                       module, "m"});
    VkPipeline pipeline;
    assert_vk(vkCreateComputePipelines(gpu.device, VK_NULL_HANDLE, 1, info, NULL, &pipeline));
    DEFER(vkDestroyPipeline, pipeline);
    return pipeline;
}

static void binding_and_state_leave_transfers_alone(void **state)
{
    VkDescriptorSetLayout set_layout = layout_of_samplers(1);
    VkPipelineLayout layout = CREATE(PipelineLayout, PIPELINE_LAYOUT, .setLayoutCount = 1, .pSetLayouts = &set_layout);
    VkPipelineCreationFeedback feedback = {VK_PIPELINE_CREATION_FEEDBACK_VALID_BIT, 7};
    VkPipeline pipeline =
        make_compute_pipeline(layout, INFO(PipelineCreationFeedbackCreateInfo, PIPELINE_CREATION_FEEDBACK_CREATE_INFO,
                                           .pPipelineCreationFeedback = &feedback));
    assert_int_equal(feedback.flags, 0);
    VkDescriptorSet set;
    assert_vk(allocate_set(pool_of_samplers(1, 1), set_layout, &set));
    VkDescriptorImageInfo sampler = {CREATE(Sampler, SAMPLER)};
    vkUpdateDescriptorSets(
        gpu.device, 1,
        INFO(WriteDescriptorSet, WRITE_DESCRIPTOR_SET, .dstSet = set, .descriptorCount = 1, .pImageInfo = &sampler), 0,
        NULL);

    struct buffer buffer = make_buffer(4, NULL);
    VkCommandBuffer cmd = begin();
    vkCmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, NULL);
    vkCmdSetLineWidth(cmd, 1);
    vkCmdSetCullMode(cmd, VK_CULL_MODE_BACK_BIT);
    vkCmdFillBuffer(cmd, buffer.handle, 0, 4, 0x07070707);
    submit(cmd);
    assert_bytes(buffer.data, "\7\7\7\7", 4);
}

static void every_draw_and_dispatch_is_refused_by_its_name(void **state)
{
    unsigned count = 0;
    for (const struct command *command = commands; command->name; command++) {
        bool runs_shaders = strstr(command->name, "vkCmdDraw") || strstr(command->name, "vkCmdDispatch");
        PFN_vkVoidFunction function = runs_shaders ? vkGetDeviceProcAddr(gpu.device, command->name) : NULL;
        if (!function)
            continue;
        VkCommandBuffer cmd = begin();
        ((void (*)(VkCommandBuffer))function)(cmd); /* the other arguments are never read */
        assert_result(vkEndCommandBuffer(cmd), VK_ERROR_UNKNOWN);
        expect_message(command->name);
        count++;
    }
    assert_true(count >= 10);
}

TEST_MAIN(TEST_INVALID(a_pool_runs_out_of_descriptors_and_of_sets_and_gets_them_back),
          TEST_INVALID(every_draw_and_dispatch_is_refused_by_its_name),
          TEST(a_cache_is_a_header_that_matches_the_device), TEST(binding_and_state_leave_transfers_alone))
