/* Commands that would run shaders, which are refused, and those that set their state, which do nothing. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

#define SHADER_WORK(X)                                                \
    X(CORE_1_0, vkCmdDraw)                                            \
    X(CORE_1_0, vkCmdDrawIndexed)                                     \
    X(CORE_1_0, vkCmdDrawIndirect)                                    \
    X(CORE_1_0, vkCmdDrawIndexedIndirect)                             \
    X(CORE_1_0, vkCmdDispatch)                                        \
    X(CORE_1_0, vkCmdDispatchIndirect)                                \
    X(CORE_1_1, vkCmdDispatchBase)                                    \
    X(CORE_1_2, vkCmdDrawIndirectCount)                               \
    X(CORE_1_2, vkCmdDrawIndexedIndirectCount)                        \
    X(KHR_device_group, vkCmdDispatchBaseKHR)                         \
    X(KHR_device_address_commands, vkCmdDrawIndirect2KHR)             \
    X(KHR_device_address_commands, vkCmdDrawIndexedIndirect2KHR)      \
    X(KHR_device_address_commands, vkCmdDrawIndirectCount2KHR)        \
    X(KHR_device_address_commands, vkCmdDrawIndexedIndirectCount2KHR) \
    X(KHR_device_address_commands, vkCmdDispatchIndirect2KHR)

#define DEFINE_REFUSAL(ORIGIN, name)                        \
    static void refuse_##name(VkCommandBuffer commands)     \
    {                                                       \
        command_buffer_refuse_shader_work(commands, #name); \
    }
SHADER_WORK(DEFINE_REFUSAL)

#define REFUSED_ENTRY(ORIGIN, name) UNTYPED_ENTRY(DEVICE, ORIGIN, name, refuse_##name),
#define DYNAMIC_STATE_ENTRIES(EXTENSION, name) IGNORED_ENTRY(CORE_1_3, name), IGNORED_ENTRY(EXTENSION, name##EXT)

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
    IGNORED_ENTRY(KHR_maintenance5, vkCmdBindIndexBuffer2KHR),
    IGNORED_ENTRY(KHR_maintenance6, vkCmdBindDescriptorSets2KHR),
    IGNORED_ENTRY(KHR_maintenance6, vkCmdPushConstants2KHR),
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
    SHADER_WORK(REFUSED_ENTRY){0},
};
