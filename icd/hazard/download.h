/* Warns of downloads that no barrier has made visible to the host. All of it is under the tracker's lock. */
#pragma once

#include "icd/hazard/clock.h"

void downloads_note(struct tracked_queue *queue, const struct resource_access *write, bool from_image);
/* After the host has waited for something. */
void downloads_check_finished(struct tracker *tracker);
void downloads_finish(struct tracker *tracker);
