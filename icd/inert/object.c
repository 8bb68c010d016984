/* Samplers, Y′CbCr conversions and buffer views. */
#include "icd/inert/object.h"

#include "icd/core/entry_point.h"

DEFINE_INERT(sampler, VkSampler, SAMPLER)
DEFINE_INERT(conversion, VkSamplerYcbcrConversion, SAMPLER_YCBCR_CONVERSION)
DEFINE_INERT(buffer_view, VkBufferView, BUFFER_VIEW)

const struct entry_point inert_object_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateSampler, create_sampler),
    ENTRY(DEVICE, CORE_1_0, vkDestroySampler, destroy_sampler),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_sampler_ycbcr_conversion, KHR, vkCreateSamplerYcbcrConversion,
                   create_conversion),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_sampler_ycbcr_conversion, KHR, vkDestroySamplerYcbcrConversion,
                   destroy_conversion),
    ENTRY(DEVICE, CORE_1_0, vkCreateBufferView, create_buffer_view),
    ENTRY(DEVICE, CORE_1_0, vkDestroyBufferView, destroy_buffer_view),
    {0},
};
