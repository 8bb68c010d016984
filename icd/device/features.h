/* Sets of features. */
#pragma once

#include "icd/core/instance.h"
#include "icd/device/feature_list.h"

#define FEATURE_ENUMERATOR(name, status) FEATURE_##name,
enum feature { FEATURES(FEATURE_ENUMERATOR) FEATURE_COUNT };

#define FEATURE_MEMBER(name, status) bool name;
union features {
    struct {
        FEATURES(FEATURE_MEMBER)
    };
    bool has[FEATURE_COUNT];
};

struct feature_row {
    const char *name;
    enum status status;
};
extern const struct feature_row feature_table[FEATURE_COUNT];

/* Fails, with a message, when a feature that the device does not offer is asked for. */
VkResult features_enable(struct instance *instance, const VkDeviceCreateInfo *info, union features *enabled);
