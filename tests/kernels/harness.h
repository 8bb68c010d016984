/*
 * Holds each kernel against its plain C twin, bit for bit. A family of kernels supplies a trial: a function
 * that makes up random arguments and calls the kernel of the instruction set that it is given. The harness runs it
 * from the same seed for the twin and for each set that the CPU has, and compares all the memory that it took.
 *
 * These tests also run cross-built, with only what bare/cmocka.h has of cmocka.
 */
#pragma once

#include "tests/kernels/timing.h"
#include "tests/kernels/twins/twins.h"
#include "tests/support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* `round` counts up from 0, for a trial that goes through a list. */
typedef void trial(enum isa isa, uint32_t round);

void hold_against_twin(trial *run, uint32_t round_count);

/* For the block decoders, whose twins are other projects' decoders in tests/blocks. */
void hold_against_scalar(trial *run, uint32_t round_count);

/* Whether a kernel is to stream: at random, but never when it is timed. */
bool random_streaming(void);

/* Says what a trial is about, for the message should it fail. */
void trial_describe(const char *format, ...) PRINTF_LIKE(1);

/*
 * Noise between two guard pages, which at random either starts or ends right at one. The size is a multiple of the
 * alignment. It lasts until the trial ends, or outside a trial until guarded_release().
 */
void *guarded_noise(size_t size_B, size_t alignment_B);
void guarded_release(void);

/* Floats of all kinds: mostly near the range of colours, and some zeros, denormals, infinities and NaNs. */
void random_floats(float *values, size_t count);

/* For working values, where machines may differ in a NaN's sign and payload. */
void make_nans_alike(float *values, size_t count);
