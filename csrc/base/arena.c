#include "arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

enum { CACHE_LINE = 64, OVERHEAD = 2 * CACHE_LINE };

void *rc_alloc(rc_arena *arena, size_t count, size_t size) {
    bool fits = !arena->failed && count <= (SIZE_MAX / 2 - OVERHEAD) / size;
    void **block = fits ? calloc(1, count * size + OVERHEAD) : NULL;
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    rc_expect_random_access(block, count * size);
    *block = arena->last_block;
    arena->last_block = block;
    char *payload = (char *)(block + 1);
    return payload + (CACHE_LINE - (uintptr_t)payload % CACHE_LINE) % CACHE_LINE;
}

void *rc_clone(rc_arena *arena, const void *source, size_t count, size_t size) {
    void *copy = rc_alloc(arena, count, size);
    if (copy && count)
        memcpy(copy, source, count * size);
    return copy;
}

void rc_arena_free(rc_arena *arena) {
    /* The arena may live in one of its own blocks. */
    void **block = arena->last_block;
    *arena = (rc_arena){0};
    while (block) {
        void **previous = *block;
        free(block);
        block = previous;
    }
}
