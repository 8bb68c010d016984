/* The outcomes as a table on standard output, and as JSON. */
#pragma once

#include "tools/bench/contest.h"

#include <stdio.h>

/* `name_width` is the length of the longest row name. */
void report_heading(const struct contest *contest, int name_width);
void report_row(const struct contest *contest, const struct outcome *outcome, int name_width);
void report_summary(const struct contest *contest, const struct outcome *outcomes, size_t count);

void report_json(FILE *file, const struct contest *contest, const struct outcome *outcomes, size_t count);
