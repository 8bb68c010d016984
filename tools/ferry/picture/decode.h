/* Makes a picture of a texture in any format, by a blit on the device. */
#pragma once

#include "tools/ferry/picture/device.h"
#include "tools/ferry/picture/texture.h"

/* `raw` is that of struct selection. The caller destroys the picture, after a failure too. */
bool texture_decode(struct client *client, const struct texture *texture, bool raw, struct picture *picture);
