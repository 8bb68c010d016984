/* Runs a program as a child, such that its caller sees no difference from having run it directly. */
#pragma once

#include "tools/client/error.h"

/* Starts `argv[0]` from the PATH and forwards signals until it ends. Returns 0, or the errno of a failed start. */
int process_run(char *const *argv, int *wait_status, struct error *error);

/* The child's exit status. If a signal killed the child, it kills this process too. */
int process_pass_on(int wait_status);
