/* Copies and fills, as the executor runs them. */
#pragma once

#include "src/work.h"

extern const struct operation_class copy_class, fill_class;
