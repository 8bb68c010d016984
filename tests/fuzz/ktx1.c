/* Fuzzes the KTX 1 parser. */
#include "tests/fuzz/texture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_parser(ktx1_parse, data, size);
}
