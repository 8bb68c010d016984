/* Opens a library and looks up its functions. */
#include "icd/core/library.h"

#include <dlfcn.h>

void *library_open(const char *file, const char *const *names, void *table)
{
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    for (void **function = table; library && *names; names++, function++) {
        *function = dlsym(library, *names);
        if (!*function) {
            dlclose(library);
            return NULL;
        }
    }
    return library;
}

void library_close(void *library)
{
    if (library)
        dlclose(library);
}
