/* What a fuzz target defines. It aborts when it finds a fault that the sanitizers would not. */
#pragma once

#include "include/util.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size_B);
