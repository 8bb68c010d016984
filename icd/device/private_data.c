/* Private data, kept as a short list on each object. */

#include "icd/core/entry_point.h"
#include "icd/device/device.h"

#include <stdlib.h>

/* Values outlive their slot, so they are found by a key that no later slot has, and not by its address. */
struct slot {
    struct object base;
    uint64_t key;
};
DEFINE_HANDLE(slot, VkPrivateDataSlot)

static struct private_value *find_value(const struct object *object, const struct slot *slot)
{
    struct private_value *value = object->private_values;
    while (value && value->key != slot->key)
        value = value->next;
    return value;
}

static struct private_value *add_value(struct object *object, const struct slot *slot)
{
    struct private_value *value = malloc(sizeof(*value));
    if (value) {
        *value = (struct private_value){object->private_values, slot->key};
        object->private_values = value;
    }
    return value;
}

static VkResult create_slot(VkDevice device, const VkPrivateDataSlotCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkPrivateDataSlot *handle)
{
    static atomic_uint_fast64_t next_key;

    struct slot *slot = object_create(&device_from_handle(device)->allocator, allocator, sizeof(*slot),
                                      VK_OBJECT_TYPE_PRIVATE_DATA_SLOT);
    if (!slot)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    slot->key = atomic_fetch_add(&next_key, 1);
    *handle = slot_to_handle(slot);
    return VK_SUCCESS;
}

static void destroy_slot(VkDevice device, VkPrivateDataSlot slot, const VkAllocationCallbacks *allocator)
{
    object_destroy(&device_from_handle(device)->allocator, allocator, slot_from_handle(slot));
}

static VkResult set_private_data(VkDevice device, VkObjectType type, uint64_t handle, VkPrivateDataSlot slot,
                                 uint64_t data)
{
    struct instance *instance = device_from_handle(device)->instance;
    struct object *object = (struct object *)(uintptr_t)handle;

    pthread_mutex_lock(&instance->lock);
    struct private_value *value = find_value(object, slot_from_handle(slot));
    if (!value)
        value = add_value(object, slot_from_handle(slot));
    if (value)
        value->data = data;
    pthread_mutex_unlock(&instance->lock);
    return value ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void get_private_data(VkDevice device, VkObjectType type, uint64_t handle, VkPrivateDataSlot slot,
                             uint64_t *data)
{
    struct instance *instance = device_from_handle(device)->instance;

    pthread_mutex_lock(&instance->lock);
    const struct private_value *value = find_value((struct object *)(uintptr_t)handle, slot_from_handle(slot));
    *data = value ? value->data : 0;
    pthread_mutex_unlock(&instance->lock);
}

const struct entry_point private_data_entry_points[] = {
    PROMOTED_ENTRY(DEVICE, CORE_1_3, EXT_private_data, EXT, vkCreatePrivateDataSlot, create_slot),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, EXT_private_data, EXT, vkDestroyPrivateDataSlot, destroy_slot),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, EXT_private_data, EXT, vkSetPrivateData, set_private_data),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, EXT_private_data, EXT, vkGetPrivateData, get_private_data),
    {0},
};
