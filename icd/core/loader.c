/* Remembers the version of the interface between loader and driver. */
#include "icd/core/loader.h"

#include <stdatomic.h>

/* A loader that does not negotiate is of version 1. */
static atomic_uint interface_version = 1;

bool loader_checks_api_version(void)
{
    return interface_version >= 5;
}

bool loader_takes_surfaces(void)
{
    return interface_version >= 3;
}

void loader_set_interface(unsigned version)
{
    interface_version = version;
}
