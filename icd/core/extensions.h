/* The core versions and extensions that Ferry has. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

/* What an extension or a feature amounts to. */
enum status {
    STATUS_ABSENT,
    STATUS_WORKING,
    STATUS_INERT,      /* accepted, and without effect: only a draw or a dispatch could observe it */
    STATUS_INERT_CORE, /* the same, and every device of Vulkan 1.3 has it */
};

/* X(name without VK_, scope, revision, status). For a core version the revision is its minor number. */
#define EXTENSIONS(X)                                                \
    X(CORE_1_0, CORE, 0, WORKING)                                    \
    X(CORE_1_1, CORE, 1, WORKING)                                    \
    X(CORE_1_2, CORE, 2, WORKING)                                    \
    X(CORE_1_3, CORE, 3, WORKING)                                    \
    X(CORE_1_4, CORE, 4, WORKING)                                    \
    X(EXT_debug_report, INSTANCE, 10, WORKING)                       \
    X(EXT_debug_utils, INSTANCE, 2, WORKING)                         \
    X(EXT_headless_surface, INSTANCE, 1, WORKING)                    \
    X(EXT_surface_maintenance1, INSTANCE, 1, WORKING)                \
    X(EXT_swapchain_colorspace, INSTANCE, 5, WORKING)                \
    X(KHR_device_group_creation, INSTANCE, 1, WORKING)               \
    X(KHR_external_fence_capabilities, INSTANCE, 1, WORKING)         \
    X(KHR_external_memory_capabilities, INSTANCE, 1, WORKING)        \
    X(KHR_external_semaphore_capabilities, INSTANCE, 1, WORKING)     \
    X(KHR_get_physical_device_properties2, INSTANCE, 2, WORKING)     \
    X(KHR_get_surface_capabilities2, INSTANCE, 1, WORKING)           \
    X(KHR_surface, INSTANCE, 25, WORKING)                            \
    X(KHR_surface_maintenance1, INSTANCE, 1, WORKING)                \
    X(KHR_surface_protected_capabilities, INSTANCE, 1, WORKING)      \
    X(KHR_xcb_surface, INSTANCE, 6, WORKING)                         \
    X(KHR_xlib_surface, INSTANCE, 6, WORKING)                        \
    X(EXT_4444_formats, DEVICE, 1, WORKING)                          \
    X(EXT_attachment_feedback_loop_dynamic_state, DEVICE, 1, INERT)  \
    X(EXT_attachment_feedback_loop_layout, DEVICE, 2, INERT)         \
    X(EXT_border_color_swizzle, DEVICE, 1, INERT)                    \
    X(EXT_calibrated_timestamps, DEVICE, 2, WORKING)                 \
    X(EXT_color_write_enable, DEVICE, 1, INERT)                      \
    X(EXT_conditional_rendering, DEVICE, 2, WORKING)                 \
    X(EXT_conservative_rasterization, DEVICE, 1, INERT)              \
    X(EXT_custom_border_color, DEVICE, 12, INERT)                    \
    X(EXT_depth_clamp_zero_one, DEVICE, 1, INERT)                    \
    X(EXT_depth_clip_control, DEVICE, 1, INERT)                      \
    X(EXT_depth_clip_enable, DEVICE, 1, INERT)                       \
    X(EXT_depth_range_unrestricted, DEVICE, 1, WORKING)              \
    X(EXT_descriptor_indexing, DEVICE, 2, INERT)                     \
    X(EXT_dynamic_rendering_unused_attachments, DEVICE, 1, INERT)    \
    X(EXT_extended_dynamic_state, DEVICE, 1, INERT_CORE)             \
    X(EXT_extended_dynamic_state2, DEVICE, 1, INERT_CORE)            \
    X(EXT_extended_dynamic_state3, DEVICE, 2, INERT)                 \
    X(EXT_external_memory_host, DEVICE, 1, WORKING)                  \
    X(EXT_filter_cubic, DEVICE, 3, WORKING)                          \
    X(EXT_fragment_shader_interlock, DEVICE, 1, INERT)               \
    X(EXT_frame_boundary, DEVICE, 1, WORKING)                        \
    X(EXT_global_priority, DEVICE, 2, WORKING)                       \
    X(EXT_global_priority_query, DEVICE, 1, WORKING)                 \
    X(EXT_graphics_pipeline_library, DEVICE, 1, INERT)               \
    X(EXT_host_image_copy, DEVICE, 1, WORKING)                       \
    X(EXT_host_query_reset, DEVICE, 1, WORKING)                      \
    X(EXT_image_2d_view_of_3d, DEVICE, 1, INERT)                     \
    X(EXT_image_drm_format_modifier, DEVICE, 2, WORKING)             \
    X(EXT_image_robustness, DEVICE, 1, INERT_CORE)                   \
    X(EXT_image_view_min_lod, DEVICE, 1, INERT)                      \
    X(EXT_index_type_uint8, DEVICE, 1, INERT)                        \
    X(EXT_inline_uniform_block, DEVICE, 1, INERT_CORE)               \
    X(EXT_line_rasterization, DEVICE, 1, INERT)                      \
    X(EXT_load_store_op_none, DEVICE, 1, WORKING)                    \
    X(EXT_memory_budget, DEVICE, 1, WORKING)                         \
    X(EXT_memory_priority, DEVICE, 1, WORKING)                       \
    X(EXT_mesh_shader, DEVICE, 1, INERT)                             \
    X(EXT_multi_draw, DEVICE, 1, INERT)                              \
    X(EXT_mutable_descriptor_type, DEVICE, 1, INERT)                 \
    X(EXT_non_seamless_cube_map, DEVICE, 1, INERT)                   \
    X(EXT_pipeline_creation_cache_control, DEVICE, 3, INERT_CORE)    \
    X(EXT_pipeline_creation_feedback, DEVICE, 1, INERT_CORE)         \
    X(EXT_pipeline_robustness, DEVICE, 1, INERT)                     \
    X(EXT_post_depth_coverage, DEVICE, 1, INERT)                     \
    X(EXT_primitive_topology_list_restart, DEVICE, 1, INERT)         \
    X(EXT_primitives_generated_query, DEVICE, 1, INERT)              \
    X(EXT_private_data, DEVICE, 1, WORKING)                          \
    X(EXT_provoking_vertex, DEVICE, 1, INERT)                        \
    X(EXT_queue_family_foreign, DEVICE, 1, WORKING)                  \
    X(EXT_rgba10x6_formats, DEVICE, 1, WORKING)                      \
    X(EXT_robustness2, DEVICE, 1, INERT)                             \
    X(EXT_sampler_filter_minmax, DEVICE, 2, INERT)                   \
    X(EXT_scalar_block_layout, DEVICE, 1, INERT)                     \
    X(EXT_separate_stencil_usage, DEVICE, 1, WORKING)                \
    X(EXT_shader_atomic_float, DEVICE, 1, INERT)                     \
    X(EXT_shader_demote_to_helper_invocation, DEVICE, 1, INERT_CORE) \
    X(EXT_shader_stencil_export, DEVICE, 1, INERT)                   \
    X(EXT_shader_subgroup_ballot, DEVICE, 1, INERT)                  \
    X(EXT_shader_subgroup_vote, DEVICE, 1, INERT)                    \
    X(EXT_shader_viewport_index_layer, DEVICE, 1, INERT)             \
    X(EXT_subgroup_size_control, DEVICE, 2, INERT_CORE)              \
    X(EXT_swapchain_maintenance1, DEVICE, 1, WORKING)                \
    X(EXT_texel_buffer_alignment, DEVICE, 1, INERT_CORE)             \
    X(EXT_texture_compression_astc_3d, DEVICE, 1, WORKING)           \
    X(EXT_texture_compression_astc_hdr, DEVICE, 1, WORKING)          \
    X(EXT_tooling_info, DEVICE, 1, WORKING)                          \
    X(EXT_transform_feedback, DEVICE, 1, INERT)                      \
    X(EXT_vertex_attribute_divisor, DEVICE, 3, INERT)                \
    X(EXT_vertex_input_dynamic_state, DEVICE, 2, INERT)              \
    X(EXT_ycbcr_2plane_444_formats, DEVICE, 1, WORKING)              \
    X(EXT_zero_initialize_device_memory, DEVICE, 1, WORKING)         \
    X(GOOGLE_decorate_string, DEVICE, 1, INERT)                      \
    X(GOOGLE_hlsl_functionality1, DEVICE, 1, INERT)                  \
    X(GOOGLE_user_type, DEVICE, 1, INERT)                            \
    X(IMG_filter_cubic, DEVICE, 1, WORKING)                          \
    X(KHR_8bit_storage, DEVICE, 1, INERT)                            \
    X(KHR_16bit_storage, DEVICE, 1, INERT)                           \
    X(KHR_bind_memory2, DEVICE, 1, WORKING)                          \
    X(KHR_buffer_device_address, DEVICE, 1, WORKING)                 \
    X(KHR_calibrated_timestamps, DEVICE, 1, WORKING)                 \
    X(KHR_copy_commands2, DEVICE, 1, WORKING)                        \
    X(KHR_copy_memory_indirect, DEVICE, 1, WORKING)                  \
    X(KHR_create_renderpass2, DEVICE, 1, WORKING)                    \
    X(KHR_dedicated_allocation, DEVICE, 3, WORKING)                  \
    X(KHR_depth_stencil_resolve, DEVICE, 1, WORKING)                 \
    X(KHR_descriptor_update_template, DEVICE, 1, INERT_CORE)         \
    X(KHR_device_address_commands, DEVICE, 1, WORKING)               \
    X(KHR_device_group, DEVICE, 4, WORKING)                          \
    X(KHR_draw_indirect_count, DEVICE, 1, INERT)                     \
    X(KHR_driver_properties, DEVICE, 1, WORKING)                     \
    X(KHR_dynamic_rendering, DEVICE, 1, WORKING)                     \
    X(KHR_dynamic_rendering_local_read, DEVICE, 1, INERT)            \
    X(KHR_extended_flags, DEVICE, 1, WORKING)                        \
    X(KHR_external_fence, DEVICE, 1, WORKING)                        \
    X(KHR_external_fence_fd, DEVICE, 1, WORKING)                     \
    X(KHR_external_memory, DEVICE, 1, WORKING)                       \
    X(KHR_external_memory_fd, DEVICE, 1, WORKING)                    \
    X(KHR_external_semaphore, DEVICE, 1, WORKING)                    \
    X(KHR_external_semaphore_fd, DEVICE, 1, WORKING)                 \
    X(KHR_format_feature_flags2, DEVICE, 2, WORKING)                 \
    X(KHR_fragment_shader_barycentric, DEVICE, 1, INERT)             \
    X(KHR_get_memory_requirements2, DEVICE, 1, WORKING)              \
    X(KHR_global_priority, DEVICE, 1, WORKING)                       \
    X(KHR_image_format_list, DEVICE, 1, WORKING)                     \
    X(KHR_imageless_framebuffer, DEVICE, 1, WORKING)                 \
    X(KHR_incremental_present, DEVICE, 2, WORKING)                   \
    X(KHR_index_type_uint8, DEVICE, 1, INERT)                        \
    X(KHR_line_rasterization, DEVICE, 1, INERT)                      \
    X(KHR_load_store_op_none, DEVICE, 1, WORKING)                    \
    X(KHR_maintenance1, DEVICE, 2, WORKING)                          \
    X(KHR_maintenance2, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance3, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance4, DEVICE, 2, WORKING)                          \
    X(KHR_maintenance5, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance6, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance7, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance8, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance9, DEVICE, 1, WORKING)                          \
    X(KHR_maintenance10, DEVICE, 1, WORKING)                         \
    X(KHR_maintenance11, DEVICE, 1, WORKING)                         \
    X(KHR_map_memory2, DEVICE, 1, WORKING)                           \
    X(KHR_multiview, DEVICE, 1, WORKING)                             \
    X(KHR_pipeline_library, DEVICE, 1, INERT)                        \
    X(KHR_present_id, DEVICE, 1, WORKING)                            \
    X(KHR_present_wait, DEVICE, 1, WORKING)                          \
    X(KHR_push_descriptor, DEVICE, 2, INERT)                         \
    X(KHR_relaxed_block_layout, DEVICE, 1, INERT_CORE)               \
    X(KHR_robustness2, DEVICE, 1, INERT)                             \
    X(KHR_sampler_mirror_clamp_to_edge, DEVICE, 3, INERT)            \
    X(KHR_sampler_ycbcr_conversion, DEVICE, 14, WORKING)             \
    X(KHR_separate_depth_stencil_layouts, DEVICE, 1, WORKING)        \
    X(KHR_shader_atomic_int64, DEVICE, 1, INERT)                     \
    X(KHR_shader_clock, DEVICE, 1, INERT)                            \
    X(KHR_shader_draw_parameters, DEVICE, 1, INERT)                  \
    X(KHR_shader_expect_assume, DEVICE, 1, INERT)                    \
    X(KHR_shader_float16_int8, DEVICE, 1, INERT)                     \
    X(KHR_shader_float_controls, DEVICE, 4, INERT_CORE)              \
    X(KHR_shader_float_controls2, DEVICE, 1, INERT)                  \
    X(KHR_shader_integer_dot_product, DEVICE, 1, INERT_CORE)         \
    X(KHR_shader_maximal_reconvergence, DEVICE, 1, INERT)            \
    X(KHR_shader_non_semantic_info, DEVICE, 1, INERT_CORE)           \
    X(KHR_shader_quad_control, DEVICE, 1, INERT)                     \
    X(KHR_shader_subgroup_extended_types, DEVICE, 1, INERT_CORE)     \
    X(KHR_shader_subgroup_rotate, DEVICE, 2, INERT)                  \
    X(KHR_shader_subgroup_uniform_control_flow, DEVICE, 1, INERT)    \
    X(KHR_shader_terminate_invocation, DEVICE, 1, INERT_CORE)        \
    X(KHR_spirv_1_4, DEVICE, 1, INERT_CORE)                          \
    X(KHR_storage_buffer_storage_class, DEVICE, 1, INERT_CORE)       \
    X(KHR_swapchain, DEVICE, 70, WORKING)                            \
    X(KHR_swapchain_maintenance1, DEVICE, 1, WORKING)                \
    X(KHR_swapchain_mutable_format, DEVICE, 1, WORKING)              \
    X(KHR_synchronization2, DEVICE, 1, WORKING)                      \
    X(KHR_timeline_semaphore, DEVICE, 2, WORKING)                    \
    X(KHR_unified_image_layouts, DEVICE, 1, WORKING)                 \
    X(KHR_uniform_buffer_standard_layout, DEVICE, 1, INERT_CORE)     \
    X(KHR_variable_pointers, DEVICE, 1, INERT)                       \
    X(KHR_vertex_attribute_divisor, DEVICE, 1, INERT)                \
    X(KHR_vulkan_memory_model, DEVICE, 3, INERT_CORE)                \
    X(KHR_workgroup_memory_explicit_layout, DEVICE, 1, INERT)        \
    X(KHR_zero_initialize_workgroup_memory, DEVICE, 1, INERT_CORE)   \
    X(QCOM_filter_cubic_weights, DEVICE, 1, WORKING)                 \
    X(QCOM_rotated_copy_commands, DEVICE, 2, WORKING)

#define EXTENSION_ENUMERATOR(name, ...) EXTENSION_##name,
enum extension { EXTENSIONS(EXTENSION_ENUMERATOR) EXTENSION_COUNT };

struct extension_set {
    bool has[EXTENSION_COUNT];
};
