/* The command's end of the channel from the driver, which include/channel.h describes. */
#pragma once

#include "include/channel.h"
#include "tools/client/error.h"

struct listener {
    struct run_key key;
    int fds[2]; /* under the path, and under the abstract name; one may be -1 */
    int ledger_fd;
    struct ledger *ledger;
    size_t ledger_B;
};

/* Makes the processes that start from now on part of the run. The ledger's `expected` are left to be filled. The caller
 * closes it, after a failure too. */
bool listener_open(struct listener *listener, uint32_t wishes, size_t expected_count, struct error *error);
void listener_close(struct listener *listener);

/* Fills the answer. Returns a descriptor to go with it, which is then closed, or -1. */
typedef int request_handler(void *context, const struct request *request, struct answer *answer);

/* Answers the next request on each socket, if there is one, and never waits. It gives out the ledger itself. */
void listener_serve(const struct listener *listener, request_handler *handle, void *context);
