/* Asks the CPU for its instruction sets and the kernel for the CPUs. */
#include "src/cpu.h"

#include "memory/quota.h"

#include <sched.h>
#include <signal.h>
#include <unistd.h>

#ifdef __x86_64__
#include <cpuid.h>
#endif

/* The most CPUs that Linux can be built for. */
#define MAX_CPUS 8192

const char *const isa_names[ISA_COUNT] = {
    [ISA_SCALAR] = "scalar",
    [ISA_AVX2] = "avx2",
    [ISA_AVX512] = "avx512",
    [ISA_NEON] = "neon",
};

static enum isa best_isa;

#if defined(__x86_64__)
static bool has_all(uint32_t bits, uint32_t wanted)
{
    return (bits & wanted) == wanted;
}

/*
 * Each set needs all that meson.build lets the compiler use for it. A virtual machine traps every CPUID, so this asks
 * three times where __builtin_cpu_supports would ask some twenty.
 */
static void find_best_isa(void)
{
    enum { YMM_SAVED = 0x06, ZMM_SAVED = 0xe6 };
    uint32_t basic, newer_b, newer_c, extended, saved, unused[3];
    __cpuid(1, unused[0], unused[1], basic, unused[2]);
    if (!has_all(basic, bit_OSXSAVE | bit_AVX | bit_F16C | bit_POPCNT))
        return;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused[0]) : "c"(0));
    __cpuid_count(7, 0, unused[0], newer_b, newer_c, unused[1]);
    __cpuid(0x80000001, unused[0], unused[1], extended, unused[2]);
    if (!has_all(saved, YMM_SAVED) || !has_all(newer_b, bit_AVX2 | bit_BMI | bit_BMI2) || !(extended & bit_LZCNT))
        return;
    bool has_avx512 = has_all(saved, ZMM_SAVED) && (newer_c & bit_AVX512VBMI) &&
                      has_all(newer_b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL);
    best_isa = has_avx512 ? ISA_AVX512 : ISA_AVX2;
}
#else
static void find_best_isa(void)
{
#if defined(__aarch64__)
    best_isa = ISA_NEON;
#endif
}
#endif

enum isa cpu_best_isa(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_best_isa);
    return best_isa;
}

bool cpu_has(enum isa isa)
{
    enum isa best = cpu_best_isa();
    return isa == ISA_SCALAR || isa == best || (isa == ISA_AVX2 && best == ISA_AVX512);
}

uint32_t cpu_count(void)
{
    cpu_set_t allowed[MAX_CPUS / CPU_SETSIZE];
    long count = sched_getaffinity(0, sizeof(allowed), allowed) == 0 ? CPU_COUNT_S(sizeof(allowed), allowed)
                                                                     : sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t quota = quota_cpu_count("");
    return MIN((uint64_t)MAX(count, 1), quota);
}

uint64_t cpu_cache_B(void)
{
#ifdef _SC_LEVEL3_CACHE_SIZE
    long size_B = sysconf(_SC_LEVEL3_CACHE_SIZE);
    if (size_B > 0)
        return size_B;
#endif
    return 8u << 20;
}

bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument)
{
    /* A fault goes to the thread that caused it, and kills the process unreported if that thread blocks it. */
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGSYS, SIGTRAP};
    sigset_t blocked, previous;
    sigfillset(&blocked);
    for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
        sigdelset(&blocked, faults[i]);

    pthread_sigmask(SIG_BLOCK, &blocked, &previous);
    bool started = pthread_create(thread, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    if (started)
        pthread_setname_np(*thread, name);
    return started;
}
