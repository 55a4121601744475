/* A group of allocations that are freed together. A failure is remembered, so a function can ask for all its
 * arrays and check once, and no path can leak. */
#ifndef RC_ARENA_H
#define RC_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    void *last_block;
    bool failed; /* sticky: allocate everything, then look here */
} rc_arena;

/* Zeroed and aligned to a cache line; null on failure. */
void *rc_alloc(rc_arena *arena, size_t count, size_t size);
void *rc_clone(rc_arena *arena, const void *source, size_t count, size_t size);
/* So many copies of one value. */
double *rc_doubles(rc_arena *arena, int64_t count, double value);
void rc_arena_free(rc_arena *arena);

#define RC_NEW(arena, type, count) ((type *)rc_alloc(arena, (size_t)(count), sizeof(type)))
#define RC_CLONE(arena, source, count) rc_clone(arena, source, (size_t)(count), sizeof *(source))
#define RC_COPY(target, source, count) memmove(target, source, (size_t)(count) * sizeof *(target))
#define RC_ZERO(target, count) memset(target, 0, (size_t)(count) * sizeof *(target))
#define RC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define RC_MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
