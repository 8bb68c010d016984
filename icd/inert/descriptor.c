/* Descriptor sets. They hold nothing, but a pool counts them and runs out, as it would on a GPU. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/inert/object.h"

/* What a pool has room for: each descriptor type of Vulkan 1.0, and then these. */
enum { INLINE_BYTES = VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1, SETS, RESOURCE_COUNT };

struct amounts {
    uint64_t of[RESOURCE_COUNT];
};

struct set_layout {
    struct object base;
    struct amounts cost; /* without a binding whose size each set chooses */
    VkDescriptorType variable_type;
};
DEFINE_HANDLE(set_layout, VkDescriptorSetLayout)

struct set {
    struct object base;
    struct set *next, **link; /* `link` is what points to this set */
    struct amounts cost;      /* a copy, since the layout may be destroyed first */
};
DEFINE_HANDLE(set, VkDescriptorSet)

struct descriptor_pool {
    struct object base;
    VkAllocationCallbacks allocator;
    struct amounts room;
    struct set *sets;
};
DEFINE_HANDLE(descriptor_pool, VkDescriptorPool)

DEFINE_INERT(template, VkDescriptorUpdateTemplate, DESCRIPTOR_UPDATE_TEMPLATE)
DEFINE_DESTROY(set_layout, VkDescriptorSetLayout)

static void add_descriptors(struct amounts *amounts, VkDescriptorType type, uint32_t count)
{
    if ((uint32_t)type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT)
        amounts->of[type] += count;
    else if (type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        amounts->of[INLINE_BYTES] += count;
}

static bool is_variable(const VkDescriptorSetLayoutCreateInfo *info, uint32_t index)
{
    const VkDescriptorSetLayoutBindingFlagsCreateInfo *flags =
        FIND_IN_CHAIN(info->pNext, DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO);
    return flags && index < flags->bindingCount &&
           flags->pBindingFlags[index] & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;
}

static VkResult create_set_layout(VkDevice device, const VkDescriptorSetLayoutCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkDescriptorSetLayout *handle)
{
    struct set_layout *layout = object_create(&device_from_handle(device)->allocator, allocator, sizeof(*layout),
                                              VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT);
    if (!layout)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    layout->cost.of[SETS] = 1;
    layout->variable_type = VK_DESCRIPTOR_TYPE_MAX_ENUM;
    for (uint32_t i = 0; i < info->bindingCount; i++) {
        if (is_variable(info, i))
            layout->variable_type = info->pBindings[i].descriptorType;
        else
            add_descriptors(&layout->cost, info->pBindings[i].descriptorType, info->pBindings[i].descriptorCount);
    }
    *handle = set_layout_to_handle(layout);
    return VK_SUCCESS;
}

static void get_set_layout_support(VkDevice device, const VkDescriptorSetLayoutCreateInfo *info,
                                   VkDescriptorSetLayoutSupport *support)
{
    support->supported = VK_TRUE;
    VkDescriptorSetVariableDescriptorCountLayoutSupport *variable =
        FIND_IN_CHAIN(support->pNext, DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT);
    if (!variable)
        return;
    const struct capabilities *offered = device_from_handle(device)->capabilities;
    variable->maxVariableDescriptorCount = 0;
    for (uint32_t i = 0; i < info->bindingCount; i++)
        if (is_variable(info, i))
            variable->maxVariableDescriptorCount =
                info->pBindings[i].descriptorType == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK
                    ? offered->vulkan13.maxInlineUniformBlockSize
                    : offered->vulkan11.maxPerSetDescriptors;
}

static VkResult allocate_set(struct descriptor_pool *pool, const struct set_layout *layout, uint32_t variable_count,
                             VkDescriptorSet *handle)
{
    struct amounts cost = layout->cost;
    add_descriptors(&cost, layout->variable_type, variable_count);
    for (int i = 0; i < RESOURCE_COUNT; i++)
        if (cost.of[i] > pool->room.of[i])
            return VK_ERROR_OUT_OF_POOL_MEMORY;
    struct set *set = object_create(&pool->allocator, NULL, sizeof(*set), VK_OBJECT_TYPE_DESCRIPTOR_SET);
    if (!set)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    set->cost = cost;
    for (int i = 0; i < RESOURCE_COUNT; i++)
        pool->room.of[i] -= set->cost.of[i];
    set->next = pool->sets;
    set->link = &pool->sets;
    if (set->next)
        set->next->link = &set->next;
    pool->sets = set;
    *handle = set_to_handle(set);
    return VK_SUCCESS;
}

static void free_set(struct descriptor_pool *pool, struct set *set)
{
    for (int i = 0; i < RESOURCE_COUNT; i++)
        pool->room.of[i] += set->cost.of[i];
    *set->link = set->next;
    if (set->next)
        set->next->link = set->link;
    object_destroy(&pool->allocator, NULL, set);
}

static VkResult free_sets(VkDevice device, VkDescriptorPool pool, uint32_t count, const VkDescriptorSet *sets)
{
    for (uint32_t i = 0; i < count; i++)
        if (sets[i])
            free_set(descriptor_pool_from_handle(pool), set_from_handle(sets[i]));
    return VK_SUCCESS;
}

static VkResult allocate_sets(VkDevice device, const VkDescriptorSetAllocateInfo *info, VkDescriptorSet *sets)
{
    const VkDescriptorSetVariableDescriptorCountAllocateInfo *counts =
        FIND_IN_CHAIN(info->pNext, DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO);
    for (uint32_t i = 0; i < info->descriptorSetCount; i++) {
        VkResult result = allocate_set(
            descriptor_pool_from_handle(info->descriptorPool), set_layout_from_handle(info->pSetLayouts[i]),
            counts && i < counts->descriptorSetCount ? counts->pDescriptorCounts[i] : 0, &sets[i]);
        if (result != VK_SUCCESS) {
            free_sets(device, info->descriptorPool, i, sets);
            for (uint32_t j = 0; j < info->descriptorSetCount; j++)
                sets[j] = VK_NULL_HANDLE;
            return result;
        }
    }
    return VK_SUCCESS;
}

static VkResult create_pool(VkDevice device, const VkDescriptorPoolCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkDescriptorPool *handle)
{
    const VkAllocationCallbacks *callbacks = allocator ? allocator : &device_from_handle(device)->allocator;
    struct descriptor_pool *pool = object_create(callbacks, NULL, sizeof(*pool), VK_OBJECT_TYPE_DESCRIPTOR_POOL);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pool->allocator = *callbacks;
    pool->room.of[SETS] = info->maxSets;
    for (uint32_t i = 0; i < info->poolSizeCount; i++)
        add_descriptors(&pool->room, info->pPoolSizes[i].type, info->pPoolSizes[i].descriptorCount);
    *handle = descriptor_pool_to_handle(pool);
    return VK_SUCCESS;
}

static VkResult reset_pool(VkDevice device, VkDescriptorPool handle, VkDescriptorPoolResetFlags flags)
{
    struct descriptor_pool *pool = descriptor_pool_from_handle(handle);
    while (pool->sets)
        free_set(pool, pool->sets);
    return VK_SUCCESS;
}

static void destroy_pool(VkDevice device, VkDescriptorPool handle, const VkAllocationCallbacks *allocator)
{
    if (handle)
        reset_pool(device, handle, 0);
    object_destroy(&device_from_handle(device)->allocator, allocator, descriptor_pool_from_handle(handle));
}

const struct entry_point inert_descriptor_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateDescriptorSetLayout, create_set_layout),
    ENTRY(DEVICE, CORE_1_0, vkDestroyDescriptorSetLayout, destroy_set_layout),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_maintenance3, KHR, vkGetDescriptorSetLayoutSupport, get_set_layout_support),
    ENTRY(DEVICE, CORE_1_0, vkCreateDescriptorPool, create_pool),
    ENTRY(DEVICE, CORE_1_0, vkResetDescriptorPool, reset_pool),
    ENTRY(DEVICE, CORE_1_0, vkDestroyDescriptorPool, destroy_pool),
    ENTRY(DEVICE, CORE_1_0, vkAllocateDescriptorSets, allocate_sets),
    ENTRY(DEVICE, CORE_1_0, vkFreeDescriptorSets, free_sets),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_descriptor_update_template, KHR, vkCreateDescriptorUpdateTemplate,
                   create_template),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_descriptor_update_template, KHR, vkDestroyDescriptorUpdateTemplate,
                   destroy_template),
    IGNORED_ENTRY(CORE_1_0, vkUpdateDescriptorSets),
    IGNORED_ENTRY(CORE_1_1, vkUpdateDescriptorSetWithTemplate),
    IGNORED_ENTRY(KHR_descriptor_update_template, vkUpdateDescriptorSetWithTemplateKHR),
    {0},
};
