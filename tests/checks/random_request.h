/* Seeded requests, of which about half are valid. */
#pragma once

#include "tests/checks/request.h"

/* Its images can be created. With `extreme`, faults include numbers at the ends of their types. */
struct request random_request(const struct command_form *form, bool extreme);

void describe_request(const struct request *request, char *text, size_t size);
