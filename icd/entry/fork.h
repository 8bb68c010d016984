/* Keeps devices usable in the child of a fork, which has none of the driver's threads. */
#pragma once

#include "icd/device/device.h"

void fork_watch(struct device *device);
void fork_unwatch(struct device *device);
