/*
 * Captures textures: sampled images that the program filled, and that lack no draw. Each is recorded once, with its
 * last contents; or, if the run wishes, whenever a submit has changed it. Any thread may call these functions.
 */
#pragma once

#include "icd/resource/image.h"

/* From a device's creation until its queues have ended. Should the process exit before, that releases its images. */
void textures_begin(struct device *device);
void textures_end(struct device *device);

/* Gives an image its `texture`, if it may be one and all its planes are bound. */
void textures_follow(struct device *device, struct image *image);

/* Records an image that is followed, and forgets it. */
void textures_release(struct image *image);
/* The same for all of the process. */
void textures_release_all(void);

/* A `runner` is whatever runs commands in order. It settles at the end of a submit, and before it signals. */
void textures_note_write(const struct device *device, struct image *image, const void *runner);
void textures_settle(const struct device *device, const void *runner);
