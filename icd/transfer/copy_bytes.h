/* The lowering of a copy between plain bytes. */
#pragma once

#include "icd/check/buffer_checks.h"

/* Does nothing once the call has failed. */
void lower_byte_copy(struct call *call, uint8_t *src, uint8_t *dst, uint64_t size_B);
