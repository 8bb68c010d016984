/* Fuzzes the .astc parser. */
#include "tests/fuzz/texture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_parser(astc_parse, data, size);
}
