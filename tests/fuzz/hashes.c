/* Fuzzes the reader of hashes.txt: it gives a reason, or else a sorted list that survives being written and read. */
#include "tools/ferry/frames/hashes.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct frame_list list, again;
    struct error error = {0};
    if (!hashes_parse(data, size, &list, &error)) {
        if (!error.text[0] || list.frames)
            abort();
        return 0;
    }

    struct bytes file;
    if (!hashes_print(&list, &file) || !hashes_parse(file.data, file.size_B, &again, &error) ||
        again.count != list.count)
        abort();
    for (size_t i = 0; i < list.count; i++)
        if (strcmp(frame_line(&list.frames[i]).text, frame_line(&again.frames[i]).text) != 0 ||
            (i && frame_id_compare(list.frames[i - 1].id, list.frames[i].id) >= 0))
            abort();
    free(file.data);
    free(again.frames);
    free(list.frames);
    return 0;
}
