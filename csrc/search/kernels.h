/* The two loops that the annealer spends its time in. They work on integers, so every version of them gives
 * the same answer. Rows are aligned to 32 bytes and their length is a multiple of RC_LANES. */
#ifndef RC_KERNELS_H
#define RC_KERNELS_H

#include <stdbool.h>
#include <stdint.h>

enum { RC_LANES = 16 };

typedef struct {
    /* Lists each u with row[u] - own[u] - relief[u] < limit[u]. `relief` may be null, `limit` unaligned. */
    int32_t (*scan)(int32_t length, const int32_t *row, const int32_t *own, const int32_t *relief,
                    const int32_t *limit, int32_t *hits);
    /* Moves `weights` from one color's row to another's, and keeps `own` in step. */
    void (*transfer)(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row, int32_t *own,
                     const int32_t *color, int32_t from, int32_t to);
} rc_kernels;

/* The fastest that this processor runs, unless `portable`. */
rc_kernels rc_choose_kernels(bool portable);

#endif
