/* Switches a thread to the default floating-point modes and back, without libm. */
#pragma once

#include "include/util.h"

/* The caller's modes, and the exception flags that it had raised. */
struct float_modes {
    uint64_t control, status;
};

/* Round to nearest even, keep subnormal numbers, trap nothing. */
static inline struct float_modes float_modes_reset(void)
{
    struct float_modes saved = {0};
#if defined(__x86_64__)
    saved.control = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(0x1f80);
#elif defined(__aarch64__)
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr\n\tmsr fpcr, xzr"
                     : "=r"(saved.control), "=r"(saved.status)
                     :
                     : "memory");
#endif
    return saved;
}

static inline void float_modes_restore(struct float_modes saved)
{
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(saved.control);
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1" : : "r"(saved.control), "r"(saved.status) : "memory");
#endif
}
