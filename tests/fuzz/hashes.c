/* Fuzzes the reader of hashes.txt. */
#include "tools/ferry/lists/hashes.h"
#include "tests/fuzz/list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_list(&hashes_form, data, size);
}
