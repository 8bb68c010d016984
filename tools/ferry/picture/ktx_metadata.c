/* Reads the keys and values of a KTX file that change how its picture looks. */
#include "tools/ferry/picture/texture.h"

#include <string.h>
#include <strings.h>

/* The value of an entry if it has this key and at least `value_B` bytes, otherwise NULL. Old writers vary the case. */
static const char *value_of(const uint8_t *entry, size_t entry_B, const char *key, size_t value_B)
{
    size_t key_B = strlen(key) + 1;
    return entry_B >= key_B + value_B && strncasecmp((const char *)entry, key, key_B) == 0 ? (const char *)entry + key_B
                                                                                           : NULL;
}

bool ktx_read_metadata(const uint8_t *metadata, size_t size_B, bool is_swapped, struct texture *texture,
                       struct error *error)
{
    uint32_t entry_B;
    for (uint64_t at_B = 0; at_B + sizeof(entry_B) <= size_B; at_B += align_up(entry_B, 4)) {
        memcpy(&entry_B, metadata + at_B, sizeof(entry_B));
        entry_B = is_swapped ? __builtin_bswap32(entry_B) : entry_B;
        at_B += sizeof(entry_B);
        if (!range_fits(at_B, entry_B, size_B))
            return FAIL(error, "inconsistent metadata: an entry runs past the end");

        /* Version 1 has "S=r,T=d" where version 2 has "rd". */
        const char *orientation = value_of(metadata + at_B, entry_B, "KTXorientation", 2);
        if (orientation) {
            size_t value_B = strnlen(orientation, entry_B - sizeof("KTXorientation"));
            texture->flip_x = memchr(orientation, 'l', value_B);
            texture->flip_y = memchr(orientation, 'u', value_B);
        }
        const char *swizzle = value_of(metadata + at_B, entry_B, "KTXswizzle", sizeof(texture->swizzle));
        for (size_t i = 0; swizzle && !texture->is_depth && i < sizeof(texture->swizzle); i++) {
            if (!swizzle[i] || !strchr("rgba01", swizzle[i]))
                return FAIL(error, "inconsistent metadata: KTXswizzle must be four of r, g, b, a, 0 and 1");
            texture->swizzle[i] = swizzle[i];
        }
    }
    return true;
}
