/* What all objects share: private data, allocation callbacks, and independence of other instances. */
#include "tests/device/direct.h"

static uint64_t get(VkObjectType type, const void *handle, VkPrivateDataSlot slot)
{
    uint64_t data = 99;
    vkGetPrivateData(gpu.device, type, (uintptr_t)handle, slot, &data);
    return data;
}

static void private_data_is_kept_for_each_object_and_slot(void **state)
{
    VkPrivateDataSlot slots[] = {CREATE(PrivateDataSlot, PRIVATE_DATA_SLOT),
                                 CREATE(PrivateDataSlot, PRIVATE_DATA_SLOT)};
    const struct {
        VkObjectType type;
        const void *handle;
    } objects[] = {
        {VK_OBJECT_TYPE_DEVICE, gpu.device},
        {VK_OBJECT_TYPE_QUEUE, gpu.queue},
        {VK_OBJECT_TYPE_FENCE, CREATE(Fence, FENCE)},
        {VK_OBJECT_TYPE_SAMPLER, CREATE(Sampler, SAMPLER)},
    };
    for (uint64_t round = 0; round < 3; round++)
        for (uint64_t i = 0; i < 2 * ARRAY_SIZE(objects); i++) {
            VkObjectType type = objects[i / 2].type;
            const void *handle = objects[i / 2].handle;
            assert_int_equal(get(type, handle, slots[i % 2]), round * (i + 1) << 40);
            assert_vk(vkSetPrivateData(gpu.device, type, (uintptr_t)handle, slots[i % 2], (round + 1) * (i + 1) << 40));
        }
}

static void a_new_slot_does_not_inherit_from_a_destroyed_one(void **state)
{
    for (int i = 0; i < 20; i++) {
        VkPrivateDataSlot slot = CREATE(PrivateDataSlot, PRIVATE_DATA_SLOT);
        assert_int_equal(get(VK_OBJECT_TYPE_DEVICE, gpu.device, slot), 0);
        assert_vk(vkSetPrivateData(gpu.device, VK_OBJECT_TYPE_DEVICE, (uintptr_t)gpu.device, slot, 7));
        release_since(0);
    }
}

static struct {
    int live, until_failure; /* negative for never */
} heap = {0, -1};

static void *allocate(void *user, size_t size_B, size_t alignment, VkSystemAllocationScope scope)
{
    if (heap.until_failure >= 0 && heap.until_failure-- == 0)
        return NULL;
    heap.live++;
    return memset(aligned_alloc(alignment, align_up(size_B, alignment)), 0xa5, size_B);
}

static void *reallocate(void *user, void *memory, size_t size_B, size_t alignment, VkSystemAllocationScope scope)
{
    heap.live += !memory - !size_B;
    return realloc(memory, size_B);
}

static void release(void *user, void *memory)
{
    heap.live -= memory != NULL;
    free(memory);
}

static const VkAllocationCallbacks callbacks = {NULL, allocate, reallocate, release};

static void an_instance_comes_from_its_callbacks_and_survives_their_failure(void **state)
{
    const VkInstanceCreateInfo *info = INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO);
    VkInstance instance;
    heap.until_failure = 0;
    assert_result(DRIVER(NULL, vkCreateInstance)(info, &callbacks, &instance), VK_ERROR_OUT_OF_HOST_MEMORY);
    assert_vk(DRIVER(NULL, vkCreateInstance)(info, &callbacks, &instance));
    assert_true(heap.live > 0);
    DRIVER(instance, vkDestroyInstance)(instance, &callbacks);
    assert_int_equal(heap.live, 0);
}

static void an_object_without_callbacks_uses_its_devices(void **state)
{
    int before = heap.live;
    CREATE(Sampler, SAMPLER);
    assert_int_equal(heap.live, before + 1);
    release_since(0);
    assert_int_equal(heap.live, before);

    VkSampler sampler;
    heap.until_failure = 0;
    assert_result(vkCreateSampler(gpu.device, INFO(SamplerCreateInfo, SAMPLER_CREATE_INFO), NULL, &sampler),
                  VK_ERROR_OUT_OF_HOST_MEMORY);
}

static void descriptor_sets_use_their_pools_callbacks_and_fail_together(void **state)
{
    int before = heap.live;
    VkDescriptorPool pool;
    assert_vk(vkCreateDescriptorPool(
        gpu.device, INFO(DescriptorPoolCreateInfo, DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 3), &callbacks, &pool));
    VkDescriptorSetLayout layout = CREATE(DescriptorSetLayout, DESCRIPTOR_SET_LAYOUT),
                          layouts[] = {layout, layout, layout};
    const VkDescriptorSetAllocateInfo *info =
        INFO(DescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO, .descriptorPool = pool, .descriptorSetCount = 3,
             .pSetLayouts = layouts);
    VkDescriptorSet sets[3];
    memset(sets, 0xa5, sizeof(sets));
    heap.until_failure = 1;
    assert_result(vkAllocateDescriptorSets(gpu.device, info, sets), VK_ERROR_OUT_OF_HOST_MEMORY);
    assert_true(!sets[0] && !sets[1] && !sets[2]);
    assert_vk(vkAllocateDescriptorSets(gpu.device, info, sets));
    vkDestroyDescriptorPool(gpu.device, pool, &callbacks);
    assert_int_equal(heap.live, before);
}

static void another_instance_has_its_own_messengers_and_goes_without_harm(void **state)
{
    struct direct other;
    assert_vk(direct_open(&other, (struct direct_options){0}));
    assert_result(direct_open(&(struct direct){0}, (struct direct_options){.device_extension = "VK_none"}),
                  VK_ERROR_EXTENSION_NOT_PRESENT);
    assert_int_equal(take_messages("VK_none"), 0);
    direct_close(&other);

    struct buffer buffer = make_buffer(4, NULL);
    RUN(vkCmdFillBuffer, buffer.handle, 0, 4, 0x07070707);
    assert_bytes(buffer.data, "\7\7\7\7", 4);
}

TEST_MAIN(cmocka_unit_test(an_instance_comes_from_its_callbacks_and_survives_their_failure),
          TEST_WITH(an_object_without_callbacks_uses_its_devices, .no_layer = true, .allocator = &callbacks),
          TEST_WITH(descriptor_sets_use_their_pools_callbacks_and_fail_together, .no_layer = true),
          TEST_WITH(a_new_slot_does_not_inherit_from_a_destroyed_one, .no_layer = true),
          TEST(private_data_is_kept_for_each_object_and_slot),
          TEST(another_instance_has_its_own_messengers_and_goes_without_harm))
