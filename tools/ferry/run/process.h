/* Runs a program as a child, such that its caller sees no difference from having run it directly. */
#pragma once

#include "tools/client/error.h"
#include "tools/ferry/run/family.h"
#include "tools/ferry/run/witness.h"

#include <signal.h>

#define NO_DEADLINE UINT64_MAX

struct process {
    pid_t pid;
    bool has_ended;
    int wait_status;
    bool was_interrupted; /* the command got a signal that asks it to end */

    int signal_fd;
    struct witness witness;
    struct family family;
    /* What the child would have inherited, had it been started directly. */
    sigset_t blocked;
    struct sigaction on_child;
};

/*
 * Starts `argv[0]` from the PATH. Returns 0, or the errno of a failed start, and the caller finishes the process in
 * either case. Only with `tracks_family` is the family known.
 */
int process_start(struct process *process, char *const *argv, bool tracks_family, struct error *error);
void process_finish(struct process *process);

uint64_t now_ms(void);

/* Waits until one of two descriptors can be read, a child ends or the deadline comes. It forwards signals meanwhile. */
void process_wait(struct process *process, const int fds[2], uint64_t deadline_ms);

/* The child's exit status. If a signal killed the child, it kills this process too. */
int process_pass_on(int wait_status);
