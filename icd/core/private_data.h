/* Private data: 64-bit values that a program attaches to objects. */
#pragma once

struct object;

/* Frees the values of an object that is being destroyed. */
void private_data_forget(struct object *object);
