/* Fuzzes the reader of textures.txt. */
#include "tools/ferry/lists/textures.h"
#include "tests/fuzz/list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_list(&textures_form, data, size);
}
