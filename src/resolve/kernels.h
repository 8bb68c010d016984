/* The kernels that join rows of samples. */
#pragma once

#include "include/isa.h"
#include "include/row.h"
#include "src/operation.h"

enum joining {
    JOIN_AVERAGE_BYTES, /* rounds half up */
    JOIN_AVERAGE_FLOATS,
    JOIN_LEAST_FLOATS,
    JOIN_GREATEST_FLOATS,
    JOIN_LEAST_UINTS,
    JOIN_GREATEST_UINTS,
    JOIN_LEAST_SINTS,
    JOIN_GREATEST_SINTS,
    JOIN_COUNT,
};

/* Rows of samples, whose number is a power of two from 2 up. */
struct sample_rows {
    const uint8_t *first;
    size_t pitch_B;
    uint32_t count;
};

/* `size_B` is rounded up to a cache line. */
typedef void join_kernel(const struct sample_rows *samples, size_t size_B, const struct row_sink *out);

struct resolve_kernels {
    join_kernel *join[JOIN_COUNT];
};
ISA_DECLARE(struct resolve_kernels, resolve_kernels);
