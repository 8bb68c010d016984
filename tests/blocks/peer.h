/* Independent decoders: what another software driver makes of compressed blocks in a blit. */
#pragma once

#include "formats/format.h"

enum peer { PEER_LAVAPIPE, PEER_SWIFTSHADER, PEER_COUNT };

extern const char *const peer_names[PEER_COUNT];

/* Whether the peer can blit from the format. This opens the peer if need be, and fails the test if that fails. */
bool peer_decodes(enum peer peer, const struct format *format);

/* Blits tightly packed rows of blocks, one to one, into tightly packed texels of `target`. */
void peer_decode(enum peer peer, const struct format *format, const uint8_t *blocks, uint32_t width_el,
                 uint32_t height_el, VkFormat target, void *texels);

/* A group teardown for cmocka. */
int peers_close(void **state);
