/* The classes of device that FERRY_DEVICE picks among. */
#pragma once

#include "icd/device/capabilities.h"

#define MEMORY(NAME) VK_MEMORY_PROPERTY_##NAME##_BIT

void describe_default_device(struct capabilities *device, uint64_t memory_B);

/* Each of these changes the description of the default device. */
void describe_discrete_device(struct capabilities *device);
void describe_mobile_device(struct capabilities *device);
void describe_minimal_device(struct capabilities *device);

/* For a class's list of what it does without. */
void capabilities_drop(struct capabilities *device, const enum extension *extensions, size_t count);
void capabilities_drop_sparse(struct capabilities *device);
