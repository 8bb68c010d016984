/* Every feature of the core and of Ferry's extensions, and the structures in which Vulkan has them. */
#pragma once

/* X(name, status), in the order of Vulkan's structures, each of which is a run of this list. */
#define FEATURES(X)                                                  \
    X(robustBufferAccess, INERT_CORE)                                \
    X(fullDrawIndexUint32, INERT)                                    \
    X(imageCubeArray, INERT)                                         \
    X(independentBlend, INERT)                                       \
    X(geometryShader, INERT)                                         \
    X(tessellationShader, INERT)                                     \
    X(sampleRateShading, INERT)                                      \
    X(dualSrcBlend, INERT)                                           \
    X(logicOp, INERT)                                                \
    X(multiDrawIndirect, INERT)                                      \
    X(drawIndirectFirstInstance, INERT)                              \
    X(depthClamp, INERT)                                             \
    X(depthBiasClamp, INERT)                                         \
    X(fillModeNonSolid, INERT)                                       \
    X(depthBounds, INERT)                                            \
    X(wideLines, INERT)                                              \
    X(largePoints, INERT)                                            \
    X(alphaToOne, INERT)                                             \
    X(multiViewport, INERT)                                          \
    X(samplerAnisotropy, INERT)                                      \
    X(textureCompressionETC2, WORKING)                               \
    X(textureCompressionASTC_LDR, WORKING)                           \
    X(textureCompressionBC, WORKING)                                 \
    X(occlusionQueryPrecise, INERT)                                  \
    X(pipelineStatisticsQuery, INERT)                                \
    X(vertexPipelineStoresAndAtomics, INERT)                         \
    X(fragmentStoresAndAtomics, INERT)                               \
    X(shaderTessellationAndGeometryPointSize, INERT)                 \
    X(shaderImageGatherExtended, INERT)                              \
    X(shaderStorageImageExtendedFormats, INERT)                      \
    X(shaderStorageImageMultisample, INERT)                          \
    X(shaderStorageImageReadWithoutFormat, INERT)                    \
    X(shaderStorageImageWriteWithoutFormat, INERT)                   \
    X(shaderUniformBufferArrayDynamicIndexing, INERT)                \
    X(shaderSampledImageArrayDynamicIndexing, INERT)                 \
    X(shaderStorageBufferArrayDynamicIndexing, INERT)                \
    X(shaderStorageImageArrayDynamicIndexing, INERT)                 \
    X(shaderClipDistance, INERT)                                     \
    X(shaderCullDistance, INERT)                                     \
    X(shaderFloat64, INERT)                                          \
    X(shaderInt64, INERT)                                            \
    X(shaderInt16, INERT)                                            \
    X(shaderResourceResidency, INERT)                                \
    X(shaderResourceMinLod, INERT)                                   \
    X(sparseBinding, WORKING)                                        \
    X(sparseResidencyBuffer, WORKING)                                \
    X(sparseResidencyImage2D, WORKING)                               \
    X(sparseResidencyImage3D, WORKING)                               \
    X(sparseResidency2Samples, ABSENT)                               \
    X(sparseResidency4Samples, ABSENT)                               \
    X(sparseResidency8Samples, ABSENT)                               \
    X(sparseResidency16Samples, ABSENT)                              \
    X(sparseResidencyAliased, WORKING)                               \
    X(variableMultisampleRate, INERT)                                \
    X(inheritedQueries, INERT)                                       \
    X(storageBuffer16BitAccess, INERT)                               \
    X(uniformAndStorageBuffer16BitAccess, INERT)                     \
    X(storagePushConstant16, INERT)                                  \
    X(storageInputOutput16, INERT)                                   \
    X(multiview, WORKING)                                            \
    X(multiviewGeometryShader, INERT)                                \
    X(multiviewTessellationShader, INERT)                            \
    X(variablePointersStorageBuffer, INERT)                          \
    X(variablePointers, INERT)                                       \
    X(protectedMemory, ABSENT)                                       \
    X(samplerYcbcrConversion, WORKING)                               \
    X(shaderDrawParameters, INERT)                                   \
    X(samplerMirrorClampToEdge, INERT)                               \
    X(drawIndirectCount, INERT)                                      \
    X(storageBuffer8BitAccess, INERT)                                \
    X(uniformAndStorageBuffer8BitAccess, INERT)                      \
    X(storagePushConstant8, INERT)                                   \
    X(shaderBufferInt64Atomics, INERT)                               \
    X(shaderSharedInt64Atomics, INERT)                               \
    X(shaderFloat16, INERT)                                          \
    X(shaderInt8, INERT)                                             \
    X(descriptorIndexing, INERT)                                     \
    X(shaderInputAttachmentArrayDynamicIndexing, INERT)              \
    X(shaderUniformTexelBufferArrayDynamicIndexing, INERT)           \
    X(shaderStorageTexelBufferArrayDynamicIndexing, INERT)           \
    X(shaderUniformBufferArrayNonUniformIndexing, INERT)             \
    X(shaderSampledImageArrayNonUniformIndexing, INERT)              \
    X(shaderStorageBufferArrayNonUniformIndexing, INERT)             \
    X(shaderStorageImageArrayNonUniformIndexing, INERT)              \
    X(shaderInputAttachmentArrayNonUniformIndexing, INERT)           \
    X(shaderUniformTexelBufferArrayNonUniformIndexing, INERT)        \
    X(shaderStorageTexelBufferArrayNonUniformIndexing, INERT)        \
    X(descriptorBindingUniformBufferUpdateAfterBind, INERT)          \
    X(descriptorBindingSampledImageUpdateAfterBind, INERT)           \
    X(descriptorBindingStorageImageUpdateAfterBind, INERT)           \
    X(descriptorBindingStorageBufferUpdateAfterBind, INERT)          \
    X(descriptorBindingUniformTexelBufferUpdateAfterBind, INERT)     \
    X(descriptorBindingStorageTexelBufferUpdateAfterBind, INERT)     \
    X(descriptorBindingUpdateUnusedWhilePending, INERT)              \
    X(descriptorBindingPartiallyBound, INERT)                        \
    X(descriptorBindingVariableDescriptorCount, INERT)               \
    X(runtimeDescriptorArray, INERT)                                 \
    X(samplerFilterMinmax, INERT)                                    \
    X(scalarBlockLayout, INERT)                                      \
    X(imagelessFramebuffer, WORKING)                                 \
    X(uniformBufferStandardLayout, INERT_CORE)                       \
    X(shaderSubgroupExtendedTypes, INERT_CORE)                       \
    X(separateDepthStencilLayouts, WORKING)                          \
    X(hostQueryReset, WORKING)                                       \
    X(timelineSemaphore, WORKING)                                    \
    X(bufferDeviceAddress, WORKING)                                  \
    X(bufferDeviceAddressCaptureReplay, ABSENT)                      \
    X(bufferDeviceAddressMultiDevice, ABSENT)                        \
    X(vulkanMemoryModel, INERT_CORE)                                 \
    X(vulkanMemoryModelDeviceScope, INERT_CORE)                      \
    X(vulkanMemoryModelAvailabilityVisibilityChains, INERT)          \
    X(shaderOutputViewportIndex, INERT)                              \
    X(shaderOutputLayer, INERT)                                      \
    X(subgroupBroadcastDynamicId, INERT_CORE)                        \
    X(robustImageAccess, INERT_CORE)                                 \
    X(inlineUniformBlock, INERT_CORE)                                \
    X(descriptorBindingInlineUniformBlockUpdateAfterBind, INERT)     \
    X(pipelineCreationCacheControl, INERT_CORE)                      \
    X(privateData, WORKING)                                          \
    X(shaderDemoteToHelperInvocation, INERT_CORE)                    \
    X(shaderTerminateInvocation, INERT_CORE)                         \
    X(subgroupSizeControl, INERT_CORE)                               \
    X(computeFullSubgroups, INERT_CORE)                              \
    X(synchronization2, WORKING)                                     \
    X(textureCompressionASTC_HDR, WORKING)                           \
    X(shaderZeroInitializeWorkgroupMemory, INERT_CORE)               \
    X(dynamicRendering, WORKING)                                     \
    X(shaderIntegerDotProduct, INERT_CORE)                           \
    X(maintenance4, WORKING)                                         \
    X(globalPriorityQuery, WORKING)                                  \
    X(shaderSubgroupRotate, INERT)                                   \
    X(shaderSubgroupRotateClustered, INERT)                          \
    X(shaderFloatControls2, INERT)                                   \
    X(shaderExpectAssume, INERT)                                     \
    X(rectangularLines, INERT)                                       \
    X(bresenhamLines, INERT)                                         \
    X(smoothLines, INERT)                                            \
    X(stippledRectangularLines, INERT)                               \
    X(stippledBresenhamLines, INERT)                                 \
    X(stippledSmoothLines, INERT)                                    \
    X(vertexAttributeInstanceRateDivisor, INERT)                     \
    X(vertexAttributeInstanceRateZeroDivisor, INERT)                 \
    X(indexTypeUint8, INERT)                                         \
    X(dynamicRenderingLocalRead, INERT)                              \
    X(maintenance5, WORKING)                                         \
    X(maintenance6, WORKING)                                         \
    X(pipelineProtectedAccess, ABSENT)                               \
    X(pipelineRobustness, INERT)                                     \
    X(hostImageCopy, WORKING)                                        \
    X(pushDescriptor, INERT)                                         \
    X(formatA4R4G4B4, WORKING)                                       \
    X(formatA4B4G4R4, WORKING)                                       \
    X(attachmentFeedbackLoopDynamicState, INERT)                     \
    X(attachmentFeedbackLoopLayout, INERT)                           \
    X(borderColorSwizzle, INERT)                                     \
    X(borderColorSwizzleFromImage, INERT)                            \
    X(colorWriteEnable, INERT)                                       \
    X(conditionalRendering, WORKING)                                 \
    X(inheritedConditionalRendering, WORKING)                        \
    X(indirectMemoryCopy, WORKING)                                   \
    X(indirectMemoryToImageCopy, WORKING)                            \
    X(selectableCubicWeights, WORKING)                               \
    X(customBorderColors, INERT)                                     \
    X(customBorderColorWithoutFormat, INERT)                         \
    X(depthClampZeroOne, INERT)                                      \
    X(depthClipControl, INERT)                                       \
    X(depthClipEnable, INERT)                                        \
    X(deviceAddressCommands, WORKING)                                \
    X(dynamicRenderingUnusedAttachments, INERT)                      \
    X(extendedDynamicState2, INERT_CORE)                             \
    X(extendedDynamicState2LogicOp, INERT)                           \
    X(extendedDynamicState2PatchControlPoints, INERT)                \
    X(extendedDynamicState3TessellationDomainOrigin, INERT)          \
    X(extendedDynamicState3DepthClampEnable, INERT)                  \
    X(extendedDynamicState3PolygonMode, INERT)                       \
    X(extendedDynamicState3RasterizationSamples, INERT)              \
    X(extendedDynamicState3SampleMask, INERT)                        \
    X(extendedDynamicState3AlphaToCoverageEnable, INERT)             \
    X(extendedDynamicState3AlphaToOneEnable, INERT)                  \
    X(extendedDynamicState3LogicOpEnable, INERT)                     \
    X(extendedDynamicState3ColorBlendEnable, INERT)                  \
    X(extendedDynamicState3ColorBlendEquation, INERT)                \
    X(extendedDynamicState3ColorWriteMask, INERT)                    \
    X(extendedDynamicState3RasterizationStream, INERT)               \
    X(extendedDynamicState3ConservativeRasterizationMode, INERT)     \
    X(extendedDynamicState3ExtraPrimitiveOverestimationSize, INERT)  \
    X(extendedDynamicState3DepthClipEnable, INERT)                   \
    X(extendedDynamicState3SampleLocationsEnable, ABSENT)            \
    X(extendedDynamicState3ColorBlendAdvanced, ABSENT)               \
    X(extendedDynamicState3ProvokingVertexMode, INERT)               \
    X(extendedDynamicState3LineRasterizationMode, INERT)             \
    X(extendedDynamicState3LineStippleEnable, INERT)                 \
    X(extendedDynamicState3DepthClipNegativeOneToOne, INERT)         \
    X(extendedDynamicState3ViewportWScalingEnable, ABSENT)           \
    X(extendedDynamicState3ViewportSwizzle, ABSENT)                  \
    X(extendedDynamicState3CoverageToColorEnable, ABSENT)            \
    X(extendedDynamicState3CoverageToColorLocation, ABSENT)          \
    X(extendedDynamicState3CoverageModulationMode, ABSENT)           \
    X(extendedDynamicState3CoverageModulationTableEnable, ABSENT)    \
    X(extendedDynamicState3CoverageModulationTable, ABSENT)          \
    X(extendedDynamicState3CoverageReductionMode, ABSENT)            \
    X(extendedDynamicState3RepresentativeFragmentTestEnable, ABSENT) \
    X(extendedDynamicState3ShadingRateImageEnable, ABSENT)           \
    X(extendedDynamicState, INERT_CORE)                              \
    X(extendedFlags, WORKING)                                        \
    X(fragmentShaderBarycentric, INERT)                              \
    X(fragmentShaderSampleInterlock, INERT)                          \
    X(fragmentShaderPixelInterlock, INERT)                           \
    X(fragmentShaderShadingRateInterlock, INERT)                     \
    X(frameBoundary, WORKING)                                        \
    X(graphicsPipelineLibrary, INERT)                                \
    X(image2DViewOf3D, INERT)                                        \
    X(sampler2DViewOf3D, INERT)                                      \
    X(minLod, INERT)                                                 \
    X(maintenance10, WORKING)                                        \
    X(maintenance11, WORKING)                                        \
    X(maintenance7, WORKING)                                         \
    X(maintenance8, WORKING)                                         \
    X(maintenance9, WORKING)                                         \
    X(memoryPriority, WORKING)                                       \
    X(taskShader, INERT)                                             \
    X(meshShader, INERT)                                             \
    X(multiviewMeshShader, INERT)                                    \
    X(primitiveFragmentShadingRateMeshShader, ABSENT)                \
    X(meshShaderQueries, ABSENT)                                     \
    X(multiDraw, INERT)                                              \
    X(mutableDescriptorType, INERT)                                  \
    X(nonSeamlessCubeMap, INERT)                                     \
    X(presentId, WORKING)                                            \
    X(presentWait, WORKING)                                          \
    X(primitiveTopologyListRestart, INERT)                           \
    X(primitiveTopologyPatchListRestart, INERT)                      \
    X(primitivesGeneratedQuery, INERT)                               \
    X(primitivesGeneratedQueryWithRasterizerDiscard, INERT)          \
    X(primitivesGeneratedQueryWithNonZeroStreams, INERT)             \
    X(provokingVertexLast, INERT)                                    \
    X(transformFeedbackPreservesProvokingVertex, INERT)              \
    X(formatRgba10x6WithoutYCbCrSampler, WORKING)                    \
    X(robustBufferAccess2, INERT)                                    \
    X(robustImageAccess2, INERT)                                     \
    X(nullDescriptor, INERT)                                         \
    X(shaderBufferFloat32Atomics, INERT)                             \
    X(shaderBufferFloat32AtomicAdd, INERT)                           \
    X(shaderBufferFloat64Atomics, INERT)                             \
    X(shaderBufferFloat64AtomicAdd, INERT)                           \
    X(shaderSharedFloat32Atomics, INERT)                             \
    X(shaderSharedFloat32AtomicAdd, INERT)                           \
    X(shaderSharedFloat64Atomics, INERT)                             \
    X(shaderSharedFloat64AtomicAdd, INERT)                           \
    X(shaderImageFloat32Atomics, ABSENT)                             \
    X(shaderImageFloat32AtomicAdd, ABSENT)                           \
    X(sparseImageFloat32Atomics, ABSENT)                             \
    X(sparseImageFloat32AtomicAdd, ABSENT)                           \
    X(shaderSubgroupClock, INERT)                                    \
    X(shaderDeviceClock, INERT)                                      \
    X(shaderMaximalReconvergence, INERT)                             \
    X(shaderQuadControl, INERT)                                      \
    X(shaderSubgroupUniformControlFlow, INERT)                       \
    X(swapchainMaintenance1, WORKING)                                \
    X(texelBufferAlignment, INERT_CORE)                              \
    X(textureCompressionASTC_3D, WORKING)                            \
    X(transformFeedback, INERT)                                      \
    X(geometryStreams, INERT)                                        \
    X(unifiedImageLayouts, WORKING)                                  \
    X(unifiedImageLayoutsVideo, ABSENT)                              \
    X(vertexInputDynamicState, INERT)                                \
    X(workgroupMemoryExplicitLayout, INERT)                          \
    X(workgroupMemoryExplicitLayoutScalarBlockLayout, INERT)         \
    X(workgroupMemoryExplicitLayout8BitAccess, INERT)                \
    X(workgroupMemoryExplicitLayout16BitAccess, INERT)               \
    X(ycbcr2plane444Formats, WORKING)                                \
    X(zeroInitializeDeviceMemory, WORKING)

/* X(name after VkPhysicalDevice, type, first feature, last feature), for all but that of Vulkan 1.0. */
#define FEATURE_STRUCTURES(X)                                                                                          \
    X(Vulkan11Features, VULKAN_1_1_FEATURES, storageBuffer16BitAccess, shaderDrawParameters)                           \
    X(Vulkan12Features, VULKAN_1_2_FEATURES, samplerMirrorClampToEdge, subgroupBroadcastDynamicId)                     \
    X(Vulkan13Features, VULKAN_1_3_FEATURES, robustImageAccess, maintenance4)                                          \
    X(Vulkan14Features, VULKAN_1_4_FEATURES, globalPriorityQuery, pushDescriptor)                                      \
    X(16BitStorageFeatures, 16BIT_STORAGE_FEATURES, storageBuffer16BitAccess, storageInputOutput16)                    \
    X(4444FormatsFeaturesEXT, 4444_FORMATS_FEATURES_EXT, formatA4R4G4B4, formatA4B4G4R4)                               \
    X(8BitStorageFeatures, 8BIT_STORAGE_FEATURES, storageBuffer8BitAccess, storagePushConstant8)                       \
    X(AttachmentFeedbackLoopDynamicStateFeaturesEXT, ATTACHMENT_FEEDBACK_LOOP_DYNAMIC_STATE_FEATURES_EXT,              \
      attachmentFeedbackLoopDynamicState, attachmentFeedbackLoopDynamicState)                                          \
    X(AttachmentFeedbackLoopLayoutFeaturesEXT, ATTACHMENT_FEEDBACK_LOOP_LAYOUT_FEATURES_EXT,                           \
      attachmentFeedbackLoopLayout, attachmentFeedbackLoopLayout)                                                      \
    X(BorderColorSwizzleFeaturesEXT, BORDER_COLOR_SWIZZLE_FEATURES_EXT, borderColorSwizzle,                            \
      borderColorSwizzleFromImage)                                                                                     \
    X(BufferDeviceAddressFeatures, BUFFER_DEVICE_ADDRESS_FEATURES, bufferDeviceAddress,                                \
      bufferDeviceAddressMultiDevice)                                                                                  \
    X(ColorWriteEnableFeaturesEXT, COLOR_WRITE_ENABLE_FEATURES_EXT, colorWriteEnable, colorWriteEnable)                \
    X(ConditionalRenderingFeaturesEXT, CONDITIONAL_RENDERING_FEATURES_EXT, conditionalRendering,                       \
      inheritedConditionalRendering)                                                                                   \
    X(CopyMemoryIndirectFeaturesKHR, COPY_MEMORY_INDIRECT_FEATURES_KHR, indirectMemoryCopy, indirectMemoryToImageCopy) \
    X(CubicWeightsFeaturesQCOM, CUBIC_WEIGHTS_FEATURES_QCOM, selectableCubicWeights, selectableCubicWeights)           \
    X(CustomBorderColorFeaturesEXT, CUSTOM_BORDER_COLOR_FEATURES_EXT, customBorderColors,                              \
      customBorderColorWithoutFormat)                                                                                  \
    X(DepthClampZeroOneFeaturesKHR, DEPTH_CLAMP_ZERO_ONE_FEATURES_EXT, depthClampZeroOne, depthClampZeroOne)           \
    X(DepthClipControlFeaturesEXT, DEPTH_CLIP_CONTROL_FEATURES_EXT, depthClipControl, depthClipControl)                \
    X(DepthClipEnableFeaturesEXT, DEPTH_CLIP_ENABLE_FEATURES_EXT, depthClipEnable, depthClipEnable)                    \
    X(DescriptorIndexingFeatures, DESCRIPTOR_INDEXING_FEATURES, shaderInputAttachmentArrayDynamicIndexing,             \
      runtimeDescriptorArray)                                                                                          \
    X(DeviceAddressCommandsFeaturesKHR, DEVICE_ADDRESS_COMMANDS_FEATURES_KHR, deviceAddressCommands,                   \
      deviceAddressCommands)                                                                                           \
    X(DynamicRenderingFeatures, DYNAMIC_RENDERING_FEATURES, dynamicRendering, dynamicRendering)                        \
    X(DynamicRenderingLocalReadFeatures, DYNAMIC_RENDERING_LOCAL_READ_FEATURES, dynamicRenderingLocalRead,             \
      dynamicRenderingLocalRead)                                                                                       \
    X(DynamicRenderingUnusedAttachmentsFeaturesEXT, DYNAMIC_RENDERING_UNUSED_ATTACHMENTS_FEATURES_EXT,                 \
      dynamicRenderingUnusedAttachments, dynamicRenderingUnusedAttachments)                                            \
    X(ExtendedDynamicState2FeaturesEXT, EXTENDED_DYNAMIC_STATE_2_FEATURES_EXT, extendedDynamicState2,                  \
      extendedDynamicState2PatchControlPoints)                                                                         \
    X(ExtendedDynamicState3FeaturesEXT, EXTENDED_DYNAMIC_STATE_3_FEATURES_EXT,                                         \
      extendedDynamicState3TessellationDomainOrigin, extendedDynamicState3ShadingRateImageEnable)                      \
    X(ExtendedDynamicStateFeaturesEXT, EXTENDED_DYNAMIC_STATE_FEATURES_EXT, extendedDynamicState,                      \
      extendedDynamicState)                                                                                            \
    X(ExtendedFlagsFeaturesKHR, EXTENDED_FLAGS_FEATURES_KHR, extendedFlags, extendedFlags)                             \
    X(FragmentShaderBarycentricFeaturesKHR, FRAGMENT_SHADER_BARYCENTRIC_FEATURES_KHR, fragmentShaderBarycentric,       \
      fragmentShaderBarycentric)                                                                                       \
    X(FragmentShaderInterlockFeaturesEXT, FRAGMENT_SHADER_INTERLOCK_FEATURES_EXT, fragmentShaderSampleInterlock,       \
      fragmentShaderShadingRateInterlock)                                                                              \
    X(FrameBoundaryFeaturesEXT, FRAME_BOUNDARY_FEATURES_EXT, frameBoundary, frameBoundary)                             \
    X(GlobalPriorityQueryFeatures, GLOBAL_PRIORITY_QUERY_FEATURES_KHR, globalPriorityQuery, globalPriorityQuery)       \
    X(GraphicsPipelineLibraryFeaturesEXT, GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT, graphicsPipelineLibrary,             \
      graphicsPipelineLibrary)                                                                                         \
    X(HostImageCopyFeatures, HOST_IMAGE_COPY_FEATURES_EXT, hostImageCopy, hostImageCopy)                               \
    X(HostQueryResetFeatures, HOST_QUERY_RESET_FEATURES, hostQueryReset, hostQueryReset)                               \
    X(Image2DViewOf3DFeaturesEXT, IMAGE_2D_VIEW_OF_3D_FEATURES_EXT, image2DViewOf3D, sampler2DViewOf3D)                \
    X(ImageRobustnessFeatures, IMAGE_ROBUSTNESS_FEATURES, robustImageAccess, robustImageAccess)                        \
    X(ImageViewMinLodFeaturesEXT, IMAGE_VIEW_MIN_LOD_FEATURES_EXT, minLod, minLod)                                     \
    X(ImagelessFramebufferFeatures, IMAGELESS_FRAMEBUFFER_FEATURES, imagelessFramebuffer, imagelessFramebuffer)        \
    X(IndexTypeUint8Features, INDEX_TYPE_UINT8_FEATURES_EXT, indexTypeUint8, indexTypeUint8)                           \
    X(InlineUniformBlockFeatures, INLINE_UNIFORM_BLOCK_FEATURES, inlineUniformBlock,                                   \
      descriptorBindingInlineUniformBlockUpdateAfterBind)                                                              \
    X(LineRasterizationFeatures, LINE_RASTERIZATION_FEATURES_EXT, rectangularLines, stippledSmoothLines)               \
    X(Maintenance10FeaturesKHR, MAINTENANCE_10_FEATURES_KHR, maintenance10, maintenance10)                             \
    X(Maintenance11FeaturesKHR, MAINTENANCE_11_FEATURES_KHR, maintenance11, maintenance11)                             \
    X(Maintenance4Features, MAINTENANCE_4_FEATURES, maintenance4, maintenance4)                                        \
    X(Maintenance5Features, MAINTENANCE_5_FEATURES_KHR, maintenance5, maintenance5)                                    \
    X(Maintenance6Features, MAINTENANCE_6_FEATURES_KHR, maintenance6, maintenance6)                                    \
    X(Maintenance7FeaturesKHR, MAINTENANCE_7_FEATURES_KHR, maintenance7, maintenance7)                                 \
    X(Maintenance8FeaturesKHR, MAINTENANCE_8_FEATURES_KHR, maintenance8, maintenance8)                                 \
    X(Maintenance9FeaturesKHR, MAINTENANCE_9_FEATURES_KHR, maintenance9, maintenance9)                                 \
    X(MemoryPriorityFeaturesEXT, MEMORY_PRIORITY_FEATURES_EXT, memoryPriority, memoryPriority)                         \
    X(MeshShaderFeaturesEXT, MESH_SHADER_FEATURES_EXT, taskShader, meshShaderQueries)                                  \
    X(MultiDrawFeaturesEXT, MULTI_DRAW_FEATURES_EXT, multiDraw, multiDraw)                                             \
    X(MultiviewFeatures, MULTIVIEW_FEATURES, multiview, multiviewTessellationShader)                                   \
    X(MutableDescriptorTypeFeaturesEXT, MUTABLE_DESCRIPTOR_TYPE_FEATURES_EXT, mutableDescriptorType,                   \
      mutableDescriptorType)                                                                                           \
    X(NonSeamlessCubeMapFeaturesEXT, NON_SEAMLESS_CUBE_MAP_FEATURES_EXT, nonSeamlessCubeMap, nonSeamlessCubeMap)       \
    X(PipelineCreationCacheControlFeatures, PIPELINE_CREATION_CACHE_CONTROL_FEATURES, pipelineCreationCacheControl,    \
      pipelineCreationCacheControl)                                                                                    \
    X(PipelineProtectedAccessFeatures, PIPELINE_PROTECTED_ACCESS_FEATURES_EXT, pipelineProtectedAccess,                \
      pipelineProtectedAccess)                                                                                         \
    X(PipelineRobustnessFeatures, PIPELINE_ROBUSTNESS_FEATURES_EXT, pipelineRobustness, pipelineRobustness)            \
    X(PresentIdFeaturesKHR, PRESENT_ID_FEATURES_KHR, presentId, presentId)                                             \
    X(PresentWaitFeaturesKHR, PRESENT_WAIT_FEATURES_KHR, presentWait, presentWait)                                     \
    X(PrimitiveTopologyListRestartFeaturesEXT, PRIMITIVE_TOPOLOGY_LIST_RESTART_FEATURES_EXT,                           \
      primitiveTopologyListRestart, primitiveTopologyPatchListRestart)                                                 \
    X(PrimitivesGeneratedQueryFeaturesEXT, PRIMITIVES_GENERATED_QUERY_FEATURES_EXT, primitivesGeneratedQuery,          \
      primitivesGeneratedQueryWithNonZeroStreams)                                                                      \
    X(PrivateDataFeatures, PRIVATE_DATA_FEATURES, privateData, privateData)                                            \
    X(ProtectedMemoryFeatures, PROTECTED_MEMORY_FEATURES, protectedMemory, protectedMemory)                            \
    X(ProvokingVertexFeaturesEXT, PROVOKING_VERTEX_FEATURES_EXT, provokingVertexLast,                                  \
      transformFeedbackPreservesProvokingVertex)                                                                       \
    X(RGBA10X6FormatsFeaturesEXT, RGBA10X6_FORMATS_FEATURES_EXT, formatRgba10x6WithoutYCbCrSampler,                    \
      formatRgba10x6WithoutYCbCrSampler)                                                                               \
    X(Robustness2FeaturesKHR, ROBUSTNESS_2_FEATURES_EXT, robustBufferAccess2, nullDescriptor)                          \
    X(SamplerYcbcrConversionFeatures, SAMPLER_YCBCR_CONVERSION_FEATURES, samplerYcbcrConversion,                       \
      samplerYcbcrConversion)                                                                                          \
    X(ScalarBlockLayoutFeatures, SCALAR_BLOCK_LAYOUT_FEATURES, scalarBlockLayout, scalarBlockLayout)                   \
    X(SeparateDepthStencilLayoutsFeatures, SEPARATE_DEPTH_STENCIL_LAYOUTS_FEATURES, separateDepthStencilLayouts,       \
      separateDepthStencilLayouts)                                                                                     \
    X(ShaderAtomicFloatFeaturesEXT, SHADER_ATOMIC_FLOAT_FEATURES_EXT, shaderBufferFloat32Atomics,                      \
      sparseImageFloat32AtomicAdd)                                                                                     \
    X(ShaderAtomicInt64Features, SHADER_ATOMIC_INT64_FEATURES, shaderBufferInt64Atomics, shaderSharedInt64Atomics)     \
    X(ShaderClockFeaturesKHR, SHADER_CLOCK_FEATURES_KHR, shaderSubgroupClock, shaderDeviceClock)                       \
    X(ShaderDemoteToHelperInvocationFeatures, SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES,                             \
      shaderDemoteToHelperInvocation, shaderDemoteToHelperInvocation)                                                  \
    X(ShaderDrawParametersFeatures, SHADER_DRAW_PARAMETERS_FEATURES, shaderDrawParameters, shaderDrawParameters)       \
    X(ShaderExpectAssumeFeatures, SHADER_EXPECT_ASSUME_FEATURES, shaderExpectAssume, shaderExpectAssume)               \
    X(ShaderFloat16Int8Features, SHADER_FLOAT16_INT8_FEATURES, shaderFloat16, shaderInt8)                              \
    X(ShaderFloatControls2Features, SHADER_FLOAT_CONTROLS_2_FEATURES, shaderFloatControls2, shaderFloatControls2)      \
    X(ShaderIntegerDotProductFeatures, SHADER_INTEGER_DOT_PRODUCT_FEATURES, shaderIntegerDotProduct,                   \
      shaderIntegerDotProduct)                                                                                         \
    X(ShaderMaximalReconvergenceFeaturesKHR, SHADER_MAXIMAL_RECONVERGENCE_FEATURES_KHR, shaderMaximalReconvergence,    \
      shaderMaximalReconvergence)                                                                                      \
    X(ShaderQuadControlFeaturesKHR, SHADER_QUAD_CONTROL_FEATURES_KHR, shaderQuadControl, shaderQuadControl)            \
    X(ShaderSubgroupExtendedTypesFeatures, SHADER_SUBGROUP_EXTENDED_TYPES_FEATURES, shaderSubgroupExtendedTypes,       \
      shaderSubgroupExtendedTypes)                                                                                     \
    X(ShaderSubgroupRotateFeatures, SHADER_SUBGROUP_ROTATE_FEATURES, shaderSubgroupRotate,                             \
      shaderSubgroupRotateClustered)                                                                                   \
    X(ShaderSubgroupUniformControlFlowFeaturesKHR, SHADER_SUBGROUP_UNIFORM_CONTROL_FLOW_FEATURES_KHR,                  \
      shaderSubgroupUniformControlFlow, shaderSubgroupUniformControlFlow)                                              \
    X(ShaderTerminateInvocationFeatures, SHADER_TERMINATE_INVOCATION_FEATURES, shaderTerminateInvocation,              \
      shaderTerminateInvocation)                                                                                       \
    X(SubgroupSizeControlFeatures, SUBGROUP_SIZE_CONTROL_FEATURES, subgroupSizeControl, computeFullSubgroups)          \
    X(SwapchainMaintenance1FeaturesKHR, SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, swapchainMaintenance1,                   \
      swapchainMaintenance1)                                                                                           \
    X(Synchronization2Features, SYNCHRONIZATION_2_FEATURES, synchronization2, synchronization2)                        \
    X(TexelBufferAlignmentFeaturesEXT, TEXEL_BUFFER_ALIGNMENT_FEATURES_EXT, texelBufferAlignment,                      \
      texelBufferAlignment)                                                                                            \
    X(TextureCompressionASTC3DFeaturesEXT, TEXTURE_COMPRESSION_ASTC_3D_FEATURES_EXT, textureCompressionASTC_3D,        \
      textureCompressionASTC_3D)                                                                                       \
    X(TextureCompressionASTCHDRFeatures, TEXTURE_COMPRESSION_ASTC_HDR_FEATURES, textureCompressionASTC_HDR,            \
      textureCompressionASTC_HDR)                                                                                      \
    X(TimelineSemaphoreFeatures, TIMELINE_SEMAPHORE_FEATURES, timelineSemaphore, timelineSemaphore)                    \
    X(TransformFeedbackFeaturesEXT, TRANSFORM_FEEDBACK_FEATURES_EXT, transformFeedback, geometryStreams)               \
    X(UnifiedImageLayoutsFeaturesKHR, UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR, unifiedImageLayouts,                         \
      unifiedImageLayoutsVideo)                                                                                        \
    X(UniformBufferStandardLayoutFeatures, UNIFORM_BUFFER_STANDARD_LAYOUT_FEATURES, uniformBufferStandardLayout,       \
      uniformBufferStandardLayout)                                                                                     \
    X(VariablePointersFeatures, VARIABLE_POINTERS_FEATURES, variablePointersStorageBuffer, variablePointers)           \
    X(VertexAttributeDivisorFeatures, VERTEX_ATTRIBUTE_DIVISOR_FEATURES_EXT, vertexAttributeInstanceRateDivisor,       \
      vertexAttributeInstanceRateZeroDivisor)                                                                          \
    X(VertexInputDynamicStateFeaturesEXT, VERTEX_INPUT_DYNAMIC_STATE_FEATURES_EXT, vertexInputDynamicState,            \
      vertexInputDynamicState)                                                                                         \
    X(VulkanMemoryModelFeatures, VULKAN_MEMORY_MODEL_FEATURES, vulkanMemoryModel,                                      \
      vulkanMemoryModelAvailabilityVisibilityChains)                                                                   \
    X(WorkgroupMemoryExplicitLayoutFeaturesKHR, WORKGROUP_MEMORY_EXPLICIT_LAYOUT_FEATURES_KHR,                         \
      workgroupMemoryExplicitLayout, workgroupMemoryExplicitLayout16BitAccess)                                         \
    X(Ycbcr2Plane444FormatsFeaturesEXT, YCBCR_2_PLANE_444_FORMATS_FEATURES_EXT, ycbcr2plane444Formats,                 \
      ycbcr2plane444Formats)                                                                                           \
    X(ZeroInitializeDeviceMemoryFeaturesEXT, ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT, zeroInitializeDeviceMemory,   \
      zeroInitializeDeviceMemory)                                                                                      \
    X(ZeroInitializeWorkgroupMemoryFeatures, ZERO_INITIALIZE_WORKGROUP_MEMORY_FEATURES,                                \
      shaderZeroInitializeWorkgroupMemory, shaderZeroInitializeWorkgroupMemory)
