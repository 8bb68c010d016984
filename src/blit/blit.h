/* Blits, as the executor runs them. */
#pragma once

#include "src/work.h"

extern const struct operation_class blit_class;
