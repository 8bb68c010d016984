/* The instruction sets that kernels are compiled for, and the way to a family's table of kernels for one of them. */
#pragma once

enum isa { ISA_SCALAR, ISA_AVX2, ISA_AVX512, ISA_NEON, ISA_COUNT };

/*
 * The build compiles each kernel source once per instruction set, with KERNEL_ISA as the set's name and one of
 * KERNEL_SCALAR, KERNEL_AVX2, KERNEL_AVX512 and KERNEL_NEON defined. ISA_SYMBOL keeps the copies' symbols apart.
 */
#define ISA_SYMBOL(name) ISA_PASTE(name, KERNEL_ISA)
#define ISA_PASTE(name, isa) ISA_PASTE_EXPANDED(name, isa)
#define ISA_PASTE_EXPANDED(name, isa) name##_##isa

/* Declares every copy of a table. */
#define ISA_DECLARE(type, name) extern const type name##_scalar, name##_avx2, name##_avx512, name##_neon

/* The address of the copy for `isa`, which this CPU must have. */
#if defined(__x86_64__)
#define ISA_SELECT(name, isa) ((isa) == ISA_AVX512 ? &name##_avx512 : (isa) == ISA_AVX2 ? &name##_avx2 : &name##_scalar)
#elif defined(__aarch64__)
#define ISA_SELECT(name, isa) ((isa) == ISA_NEON ? &name##_neon : &name##_scalar)
#else
#define ISA_SELECT(name, isa) ((void)(isa), &name##_scalar)
#endif
