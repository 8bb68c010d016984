/* Fuzzes the decoders of all compressed formats: each stays in its memory, and every instruction set gives the same
 * bytes. */
#include "formats/block/block.h"
#include "src/cpu.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

#define MAX_BLOCKS 64

static const struct format *choose_format(uint8_t choice)
{
    const struct format *compressed[UINT8_MAX];
    size_t count = 0;
    for (size_t i = 0; i < format_count && count < ARRAY_SIZE(compressed); i++) {
        if (format_is_compressed(&formats[i]))
            compressed[count++] = &formats[i];
    }
    return count ? compressed[choice % count] : NULL;
}

/* The first byte chooses the format. The blocks are the last bytes, so that the sanitizer sees a read past them. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size_B)
{
    const struct format *format = size_B ? choose_format(data[0]) : NULL;
    if (!format || size_B <= format->element_B)
        return 0;
    size_t count = MIN((size_B - 1) / format->element_B, MAX_BLOCKS);
    const uint8_t *blocks = data + size_B - count * format->element_B;
    size_t row_B = count * format->block_width_px * format_get(format->decoded)->element_B;
    size_t texels_B = row_B * format->block_height_px;

    uint8_t *expected = malloc(texels_B), *actual = malloc(texels_B);
    for (enum isa isa = ISA_SCALAR; expected && actual && isa < ISA_COUNT; isa++) {
        if (!cpu_has(isa))
            continue;
        /* Each starts from other bytes, so that one left unwritten differs. */
        uint8_t *texels = memset(isa == ISA_SCALAR ? expected : actual, isa, texels_B);
        block_decoder_get(format, isa)(format, blocks, count, size_B % format->block_depth_px, texels, row_B);
        if (memcmp(texels, expected, texels_B) != 0)
            abort();
    }
    free(actual);
    free(expected);
    return 0;
}
