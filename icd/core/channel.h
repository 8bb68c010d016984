/*
 * The driver's end of the channel to `ferry run`, which include/channel.h describes. Outside a run it does nothing. It
 * holds no descriptor between calls, so the program may close them all. Any thread may use an open channel.
 */
#pragma once

#include "include/channel.h"

#define MAX_NESTED_RUNS 4

/* All zeros is closed. */
struct channel_end {
    uint32_t run_count;
    uint32_t wishes; /* of any run */
    struct run_link {
        struct run_key key;
        struct ledger *ledger;
        size_t ledger_B;
    } runs[MAX_NESTED_RUNS];
};

/* Joins the runs that the environment names. Returns 0, or an errno if one of them is out of reach. */
int channel_open(struct channel_end *channel);
void channel_close(struct channel_end *channel);

/* Returns the outermost run's total, or 0 outside a run. */
uint64_t channel_count(const struct channel_end *channel, enum count kind, uint64_t amount);

/* The error counts even if its text cannot be sent. */
void channel_send_error(const struct channel_end *channel, const char *text);

/* Lets a run that has had its last frame end the program. */
void channel_stop(const struct channel_end *channel);

/* Gives a frame or a texture to the runs that wish it. Returns 0 or an errno, and in either case a file for its picture
 * or -1. */
int channel_offer(const struct channel_end *channel, struct request *request, struct answer *answer, int *picture_fd);
