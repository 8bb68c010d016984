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

#ifdef __x86_64__
/* Not every compiler's __builtin_cpu_supports knows these two. */
static bool has_f16c_and_lzcnt(void)
{
    unsigned eax, ebx, ecx, edx;
    return __get_cpuid(1, &eax, &ebx, &ecx, &edx) && (ecx & bit_F16C) &&
           __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && (ecx & bit_LZCNT);
}
#endif

/* Each set needs all that meson.build lets the compiler use for it. */
bool cpu_has(enum isa isa)
{
    switch (isa) {
#if defined(__x86_64__)
    case ISA_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
               __builtin_cpu_supports("popcnt") && has_f16c_and_lzcnt();
    case ISA_AVX512:
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512vbmi") && cpu_has(ISA_AVX2);
#elif defined(__aarch64__)
    case ISA_NEON:
#endif
    case ISA_SCALAR:
        return true;
    default:
        return false;
    }
}

enum isa cpu_best_isa(void)
{
    enum isa isa = ISA_COUNT - 1;
    while (!cpu_has(isa))
        isa--;
    return isa;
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
