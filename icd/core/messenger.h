/* The program's callbacks for messages. */
#pragma once

#include "include/vulkan/api.h"

struct instance;

/* Calls each messenger that asked for such a message. The caller holds the instance's lock. */
void messengers_call(const struct instance *instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data);
