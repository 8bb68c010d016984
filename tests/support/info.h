/* A short way to write Vulkan's structures. */
#pragma once

#include "include/vulkan/api.h"

/* The address of a structure with its type filled in: INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1). */
#define INFO(Type, TYPE, ...) (&(Vk##Type){.sType = VK_STRUCTURE_TYPE_##TYPE, __VA_ARGS__})
