/* What the fuzz targets of lists share: a reader gives a reason, or else a list that survives being written and read.
 */
#pragma once

#include "tests/fuzz/target.h"
#include "tools/ferry/lists/lines.h"

#include <string.h>

static inline int fuzz_list(const struct list_form *form, const uint8_t *data, size_t size_B)
{
    struct array items, again;
    struct error error = {0};
    if (!list_parse(form, data, size_B, &items, &error)) {
        if (!error.text[0] || items.items)
            abort();
        return 0;
    }

    struct bytes first, second;
    if (!list_print(form, &items, &first, &error) || !list_parse(form, first.data, first.size_B, &again, &error) ||
        again.count != items.count || !list_print(form, &again, &second, &error) || first.size_B != second.size_B ||
        memcmp(first.data, second.data, first.size_B) != 0)
        abort();
    free(first.data);
    free(second.data);
    array_free(&again);
    array_free(&items);
    return 0;
}
