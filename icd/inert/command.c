/* Commands that would run shaders, which are refused, and those that set their state, which do nothing. */
#include "icd/core/entry_point.h"
#include "icd/pass/rendering.h"

/* Fails the recording, or leaves the command out under FERRY_DRAWS=skip. */
static void refuse_shader_work(VkCommandBuffer handle, const char *command)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    struct device *device = cmd->device;
    if (!device->settings->skip_draws) {
        if (cmd->result != VK_ERROR_UNKNOWN)
            report(device->instance, &(struct report){SEVERITY_ERROR, NULL, command, {&cmd->base.label}},
                   "Ferry runs no shaders, so this recording fails; FERRY_DRAWS=skip leaves draws and dispatches out");
        command_buffer_note_result(cmd, VK_ERROR_UNKNOWN);
        return;
    }

    if (cmd->state == COMMAND_BUFFER_RECORDING) {
        cmd->recording->skipped_draw_count++;
        record_skipped_draw(cmd, NULL);
    }
    if (!atomic_exchange(&device->warned_of_draws, true))
        report(device->instance, &(struct report){SEVERITY_WARNING, NULL, command, {&cmd->base.label}},
               "Ferry runs no shaders; this and all later draws and dispatches are left out (FERRY_DRAWS=skip)");
}

#define SHADER_WORK(X)                                                  \
    X(CORE_1_0, vkCmdDraw)                                              \
    X(CORE_1_0, vkCmdDrawIndexed)                                       \
    X(CORE_1_0, vkCmdDrawIndirect)                                      \
    X(CORE_1_0, vkCmdDrawIndexedIndirect)                               \
    X(CORE_1_0, vkCmdDispatch)                                          \
    X(CORE_1_0, vkCmdDispatchIndirect)                                  \
    X(CORE_1_1, vkCmdDispatchBase)                                      \
    X(CORE_1_2, vkCmdDrawIndirectCount)                                 \
    X(CORE_1_2, vkCmdDrawIndexedIndirectCount)                          \
    X(KHR_device_group, vkCmdDispatchBaseKHR)                           \
    X(KHR_draw_indirect_count, vkCmdDrawIndirectCountKHR)               \
    X(KHR_draw_indirect_count, vkCmdDrawIndexedIndirectCountKHR)        \
    X(EXT_multi_draw, vkCmdDrawMultiEXT)                                \
    X(EXT_multi_draw, vkCmdDrawMultiIndexedEXT)                         \
    X(EXT_transform_feedback, vkCmdDrawIndirectByteCountEXT)            \
    X(EXT_mesh_shader, vkCmdDrawMeshTasksEXT)                           \
    X(EXT_mesh_shader, vkCmdDrawMeshTasksIndirectEXT)                   \
    X(EXT_mesh_shader, vkCmdDrawMeshTasksIndirectCountEXT)              \
    X(KHR_device_address_commands, vkCmdDrawIndirectByteCount2EXT)      \
    X(KHR_device_address_commands, vkCmdDrawMeshTasksIndirect2EXT)      \
    X(KHR_device_address_commands, vkCmdDrawMeshTasksIndirectCount2EXT) \
    X(KHR_device_address_commands, vkCmdDrawIndirect2KHR)               \
    X(KHR_device_address_commands, vkCmdDrawIndexedIndirect2KHR)        \
    X(KHR_device_address_commands, vkCmdDrawIndirectCount2KHR)          \
    X(KHR_device_address_commands, vkCmdDrawIndexedIndirectCount2KHR)   \
    X(KHR_device_address_commands, vkCmdDispatchIndirect2KHR)

#define DEFINE_REFUSAL(ORIGIN, name)                    \
    static void refuse_##name(VkCommandBuffer commands) \
    {                                                   \
        refuse_shader_work(commands, #name);            \
    }
SHADER_WORK(DEFINE_REFUSAL)

#define REFUSED_ENTRY(ORIGIN, name) UNTYPED_ENTRY(DEVICE, ORIGIN, name, refuse_##name),
#define DYNAMIC_STATE_ENTRIES(EXTENSION, name) IGNORED_ENTRY(CORE_1_3, name), IGNORED_ENTRY(EXTENSION, name##EXT)

#define ENTRIES_1_4(EXTENSION, name) IGNORED_ENTRY(CORE_1_4, name), IGNORED_ENTRY(EXTENSION, name##KHR)

const struct entry_point inert_command_entry_points[] = {
    IGNORED_ENTRY(CORE_1_0, vkCmdBindPipeline),
    IGNORED_ENTRY(CORE_1_0, vkCmdBindDescriptorSets),
    IGNORED_ENTRY(CORE_1_0, vkCmdBindIndexBuffer),
    IGNORED_ENTRY(CORE_1_0, vkCmdBindVertexBuffers),
    IGNORED_ENTRY(CORE_1_0, vkCmdPushConstants),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetViewport),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetScissor),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetLineWidth),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetDepthBias),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetBlendConstants),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetDepthBounds),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetStencilCompareMask),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetStencilWriteMask),
    IGNORED_ENTRY(CORE_1_0, vkCmdSetStencilReference),
    ENTRIES_1_4(KHR_maintenance5, vkCmdBindIndexBuffer2),
    ENTRIES_1_4(KHR_maintenance6, vkCmdBindDescriptorSets2),
    ENTRIES_1_4(KHR_maintenance6, vkCmdPushConstants2),
    IGNORED_ENTRY(KHR_device_address_commands, vkCmdBindIndexBuffer3KHR),
    IGNORED_ENTRY(KHR_device_address_commands, vkCmdBindVertexBuffers3KHR),
    IGNORED_ENTRY(CORE_1_1, vkCmdSetDeviceMask),
    IGNORED_ENTRY(KHR_device_group, vkCmdSetDeviceMaskKHR),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdBindVertexBuffers2),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetCullMode),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetFrontFace),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetPrimitiveTopology),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetViewportWithCount),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetScissorWithCount),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetDepthTestEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetDepthWriteEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetDepthCompareOp),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetDepthBoundsTestEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetStencilTestEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state, vkCmdSetStencilOp),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state2, vkCmdSetRasterizerDiscardEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state2, vkCmdSetDepthBiasEnable),
    DYNAMIC_STATE_ENTRIES(EXT_extended_dynamic_state2, vkCmdSetPrimitiveRestartEnable),
    IGNORED_ENTRY(EXT_extended_dynamic_state2, vkCmdSetLogicOpEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state2, vkCmdSetPatchControlPointsEXT),
    ENTRIES_1_4(KHR_push_descriptor, vkCmdPushDescriptorSet),
    ENTRIES_1_4(KHR_push_descriptor, vkCmdPushDescriptorSetWithTemplate),
    ENTRIES_1_4(KHR_maintenance6, vkCmdPushDescriptorSet2),
    ENTRIES_1_4(KHR_maintenance6, vkCmdPushDescriptorSetWithTemplate2),
    ENTRIES_1_4(KHR_line_rasterization, vkCmdSetLineStipple),
    ENTRIES_1_4(KHR_dynamic_rendering_local_read, vkCmdSetRenderingAttachmentLocations),
    ENTRIES_1_4(KHR_dynamic_rendering_local_read, vkCmdSetRenderingInputAttachmentIndices),
    IGNORED_ENTRY(EXT_line_rasterization, vkCmdSetLineStippleEXT),
    IGNORED_ENTRY(EXT_attachment_feedback_loop_dynamic_state, vkCmdSetAttachmentFeedbackLoopEnableEXT),
    IGNORED_ENTRY(EXT_color_write_enable, vkCmdSetColorWriteEnableEXT),
    IGNORED_ENTRY(EXT_vertex_input_dynamic_state, vkCmdSetVertexInputEXT),
    IGNORED_ENTRY(EXT_transform_feedback, vkCmdBindTransformFeedbackBuffersEXT),
    IGNORED_ENTRY(EXT_transform_feedback, vkCmdBeginTransformFeedbackEXT),
    IGNORED_ENTRY(EXT_transform_feedback, vkCmdEndTransformFeedbackEXT),
    IGNORED_ENTRY(KHR_device_address_commands, vkCmdBindTransformFeedbackBuffers2EXT),
    IGNORED_ENTRY(KHR_device_address_commands, vkCmdBeginTransformFeedback2EXT),
    IGNORED_ENTRY(KHR_device_address_commands, vkCmdEndTransformFeedback2EXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetDepthClampEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetPolygonModeEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetRasterizationSamplesEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetSampleMaskEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetAlphaToCoverageEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetAlphaToOneEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetLogicOpEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetColorBlendEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetColorBlendEquationEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetColorWriteMaskEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetTessellationDomainOriginEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetRasterizationStreamEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetConservativeRasterizationModeEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetExtraPrimitiveOverestimationSizeEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetDepthClipEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetProvokingVertexModeEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetLineRasterizationModeEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetLineStippleEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetDepthClipNegativeOneToOneEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetSampleLocationsEnableEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetColorBlendAdvancedEXT),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetViewportWScalingEnableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetViewportSwizzleNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageToColorEnableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageToColorLocationNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageModulationModeNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageModulationTableEnableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageModulationTableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetShadingRateImageEnableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetRepresentativeFragmentTestEnableNV),
    IGNORED_ENTRY(EXT_extended_dynamic_state3, vkCmdSetCoverageReductionModeNV),
    SHADER_WORK(REFUSED_ENTRY){0},
};
