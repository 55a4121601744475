#include "arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

/* Under AddressSanitizer a block's padding is poisoned, or it would hide small overruns. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_ADDRESS_SANITIZER
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(HAS_ADDRESS_SANITIZER)
#include <sanitizer/asan_interface.h>
#define POISON(from, to) ASAN_POISON_MEMORY_REGION(from, (size_t)((to) - (from)))
#else
#define POISON(from, to) ((void)0)
#endif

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
    char *after_link = (char *)(block + 1);
    char *payload = after_link + (CACHE_LINE - (uintptr_t)after_link % CACHE_LINE);
    POISON(after_link, payload);
    POISON(payload + count * size, (char *)block + count * size + OVERHEAD);
    return payload;
}

void *rc_clone(rc_arena *arena, const void *source, size_t count, size_t size) {
    void *copy = rc_alloc(arena, count, size);
    if (copy && count)
        memcpy(copy, source, count * size);
    return copy;
}

double *rc_doubles(rc_arena *arena, int64_t count, double value) {
    double *values = RC_NEW(arena, double, count);
    for (int64_t i = 0; values && i < count; i++)
        values[i] = value;
    return values;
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
