/* The lowering of a copy between plain bytes. */
#pragma once

#include "icd/check/buffer_checks.h"
#include "icd/command/work.h"

/* Does nothing once the call has failed. */
void lower_byte_copy(struct command *command, struct buffer_span src, struct buffer_span dst, uint64_t size_B);
