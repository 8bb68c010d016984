/* Pictures from and to files. Errors name the file. */
#pragma once

#include "tools/ferry/picture/dump.h"

/*
 * Knows each kind by its content. A texture needs the client, and opens one that is still zeros. The caller destroys
 * the picture, after a failure too.
 */
bool picture_load(struct client *client, const char *path, const struct selection *selection, struct picture *picture);

/* The same for a dump. */
bool picture_load_dump(struct client *client, const char *path, const struct dump *dump, bool raw,
                       struct picture *picture);

/* Refuses to put a PNG under the name of another kind of picture, which may well be an input in the wrong place. */
bool picture_check_name(const char *path, struct error *error);

/* Writes a PNG, whole or not at all. */
bool picture_save(const struct picture *picture, const char *path, struct error *error);
