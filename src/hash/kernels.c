/* Compiles xxHash into the driver. It picks its vector code by the compiler's flags. */
#include "src/hash/kernels.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

_Static_assert(sizeof(XXH3_state_t) <= sizeof(struct hash_state), "enlarge struct hash_state");

static void start(struct hash_state *state)
{
    XXH3_64bits_reset((XXH3_state_t *)state);
}

static void add(struct hash_state *state, const void *bytes, size_t size_B)
{
    XXH3_64bits_update((XXH3_state_t *)state, bytes, size_B);
}

static uint64_t finish(const struct hash_state *state)
{
    return XXH3_64bits_digest((const XXH3_state_t *)state);
}

const struct hash_kernels ISA_SYMBOL(hash_kernels) = {start, add, finish};
