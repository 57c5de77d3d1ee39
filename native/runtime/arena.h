/* Scratch memory that lives for one call from JavaScript. */
#pragma once
#include <stdint.h>

/* Forgets every block of the previous call, and gives room for this call's arguments. */
void *arena_open(double bytes);

/* Aligned to 16 bytes. Never returns null: an exhausted heap ends the call with an error. */
void *arena_allocate(int64_t bytes);
void arena_release(void *data);
