/* The core versions and extensions that Ferry offers. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

/* X(name without VK_, scope, revision). For a core version the revision is its minor number. */
#define EXTENSIONS(X)                                    \
    X(CORE_1_0, CORE, 0)                                 \
    X(CORE_1_1, CORE, 1)                                 \
    X(CORE_1_2, CORE, 2)                                 \
    X(CORE_1_3, CORE, 3)                                 \
    X(EXT_debug_utils, INSTANCE, 2)                      \
    X(EXT_headless_surface, INSTANCE, 1)                 \
    X(EXT_surface_maintenance1, INSTANCE, 1)             \
    X(KHR_device_group_creation, INSTANCE, 1)            \
    X(KHR_external_fence_capabilities, INSTANCE, 1)      \
    X(KHR_external_memory_capabilities, INSTANCE, 1)     \
    X(KHR_external_semaphore_capabilities, INSTANCE, 1)  \
    X(KHR_get_physical_device_properties2, INSTANCE, 2)  \
    X(KHR_get_surface_capabilities2, INSTANCE, 1)        \
    X(KHR_surface, INSTANCE, 25)                         \
    X(KHR_surface_maintenance1, INSTANCE, 1)             \
    X(KHR_surface_protected_capabilities, INSTANCE, 1)   \
    X(KHR_xcb_surface, INSTANCE, 6)                      \
    X(KHR_xlib_surface, INSTANCE, 6)                     \
    X(EXT_4444_formats, DEVICE, 1)                       \
    X(EXT_depth_range_unrestricted, DEVICE, 1)           \
    X(EXT_extended_dynamic_state, DEVICE, 1)             \
    X(EXT_extended_dynamic_state2, DEVICE, 1)            \
    X(EXT_external_memory_host, DEVICE, 1)               \
    X(EXT_filter_cubic, DEVICE, 3)                       \
    X(EXT_frame_boundary, DEVICE, 1)                     \
    X(EXT_host_image_copy, DEVICE, 1)                    \
    X(EXT_host_query_reset, DEVICE, 1)                   \
    X(EXT_image_robustness, DEVICE, 1)                   \
    X(EXT_inline_uniform_block, DEVICE, 1)               \
    X(EXT_load_store_op_none, DEVICE, 1)                 \
    X(EXT_memory_budget, DEVICE, 1)                      \
    X(EXT_memory_priority, DEVICE, 1)                    \
    X(EXT_pipeline_creation_cache_control, DEVICE, 3)    \
    X(EXT_pipeline_creation_feedback, DEVICE, 1)         \
    X(EXT_private_data, DEVICE, 1)                       \
    X(EXT_separate_stencil_usage, DEVICE, 1)             \
    X(EXT_shader_demote_to_helper_invocation, DEVICE, 1) \
    X(EXT_subgroup_size_control, DEVICE, 2)              \
    X(EXT_swapchain_maintenance1, DEVICE, 1)             \
    X(EXT_texel_buffer_alignment, DEVICE, 1)             \
    X(EXT_texture_compression_astc_hdr, DEVICE, 1)       \
    X(EXT_tooling_info, DEVICE, 1)                       \
    X(EXT_ycbcr_2plane_444_formats, DEVICE, 1)           \
    X(IMG_filter_cubic, DEVICE, 1)                       \
    X(KHR_bind_memory2, DEVICE, 1)                       \
    X(KHR_buffer_device_address, DEVICE, 1)              \
    X(KHR_copy_commands2, DEVICE, 1)                     \
    X(KHR_copy_memory_indirect, DEVICE, 1)               \
    X(KHR_create_renderpass2, DEVICE, 1)                 \
    X(KHR_dedicated_allocation, DEVICE, 3)               \
    X(KHR_depth_stencil_resolve, DEVICE, 1)              \
    X(KHR_descriptor_update_template, DEVICE, 1)         \
    X(KHR_device_address_commands, DEVICE, 1)            \
    X(KHR_device_group, DEVICE, 4)                       \
    X(KHR_driver_properties, DEVICE, 1)                  \
    X(KHR_dynamic_rendering, DEVICE, 1)                  \
    X(KHR_extended_flags, DEVICE, 1)                     \
    X(KHR_external_fence, DEVICE, 1)                     \
    X(KHR_external_memory, DEVICE, 1)                    \
    X(KHR_external_semaphore, DEVICE, 1)                 \
    X(KHR_format_feature_flags2, DEVICE, 2)              \
    X(KHR_get_memory_requirements2, DEVICE, 1)           \
    X(KHR_image_format_list, DEVICE, 1)                  \
    X(KHR_imageless_framebuffer, DEVICE, 1)              \
    X(KHR_load_store_op_none, DEVICE, 1)                 \
    X(KHR_maintenance1, DEVICE, 2)                       \
    X(KHR_maintenance2, DEVICE, 1)                       \
    X(KHR_maintenance3, DEVICE, 1)                       \
    X(KHR_maintenance4, DEVICE, 2)                       \
    X(KHR_maintenance5, DEVICE, 1)                       \
    X(KHR_maintenance6, DEVICE, 1)                       \
    X(KHR_maintenance7, DEVICE, 1)                       \
    X(KHR_maintenance8, DEVICE, 1)                       \
    X(KHR_maintenance9, DEVICE, 1)                       \
    X(KHR_maintenance10, DEVICE, 1)                      \
    X(KHR_maintenance11, DEVICE, 1)                      \
    X(KHR_map_memory2, DEVICE, 1)                        \
    X(KHR_multiview, DEVICE, 1)                          \
    X(KHR_present_id, DEVICE, 1)                         \
    X(KHR_present_wait, DEVICE, 1)                       \
    X(KHR_relaxed_block_layout, DEVICE, 1)               \
    X(KHR_sampler_ycbcr_conversion, DEVICE, 14)          \
    X(KHR_separate_depth_stencil_layouts, DEVICE, 1)     \
    X(KHR_shader_float_controls, DEVICE, 4)              \
    X(KHR_shader_integer_dot_product, DEVICE, 1)         \
    X(KHR_shader_non_semantic_info, DEVICE, 1)           \
    X(KHR_shader_subgroup_extended_types, DEVICE, 1)     \
    X(KHR_shader_terminate_invocation, DEVICE, 1)        \
    X(KHR_spirv_1_4, DEVICE, 1)                          \
    X(KHR_storage_buffer_storage_class, DEVICE, 1)       \
    X(KHR_swapchain, DEVICE, 70)                         \
    X(KHR_swapchain_maintenance1, DEVICE, 1)             \
    X(KHR_swapchain_mutable_format, DEVICE, 1)           \
    X(KHR_synchronization2, DEVICE, 1)                   \
    X(KHR_timeline_semaphore, DEVICE, 2)                 \
    X(KHR_unified_image_layouts, DEVICE, 1)              \
    X(KHR_uniform_buffer_standard_layout, DEVICE, 1)     \
    X(KHR_vulkan_memory_model, DEVICE, 3)                \
    X(KHR_zero_initialize_workgroup_memory, DEVICE, 1)   \
    X(QCOM_filter_cubic_weights, DEVICE, 1)              \
    X(QCOM_rotated_copy_commands, DEVICE, 2)

#define EXTENSION_ENUMERATOR(name, scope, revision) EXTENSION_##name,
enum extension { EXTENSIONS(EXTENSION_ENUMERATOR) EXTENSION_COUNT };

enum extension_scope { SCOPE_CORE, SCOPE_INSTANCE, SCOPE_DEVICE };

struct extension_set {
    bool has[EXTENSION_COUNT];
};

struct instance;

enum extension_scope extension_scope(enum extension extension);

/* Both fail, with a message, on a name that Ferry does not offer. A device's set includes its instance's. */
VkResult extensions_enable_for_instance(struct instance *instance, const VkInstanceCreateInfo *info);
VkResult extensions_enable_for_device(struct instance *instance, const VkDeviceCreateInfo *info,
                                      struct extension_set *enabled);
