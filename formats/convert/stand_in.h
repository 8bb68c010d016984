/* The stages between a format and its stand-in, which are plain C and ragged. Their `formats` say what they convert. */
#pragma once

#include "formats/convert/convert.h"

stage_kernel to_stand_in, from_stand_in;

/* Between integers of 64 bits, which keep them all. */
stage_kernel move_long_integers;
