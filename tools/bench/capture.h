/* The capture folder of a measurement that hashes frames. */
#pragma once

#include "tools/client/client.h"

/* Has the next instance write hashes, and no PNG files, to a temporary folder. */
bool capture_start(struct error *error);

/* Whether the first frame was captured with the hash of these texels. */
bool capture_has_hash_of(const struct client_buffer *texels, struct error *error);

/* Removes the folder, if there is one. */
void capture_finish(void);
