/* The loops that the annealer spends its time in. They work on integers, so every version of them gives the
 * same answer. The length of a row is a multiple of RC_BLOCK. */
#ifndef RC_KERNELS_H
#define RC_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../../base/vectors.h"

enum {
    RC_BLOCK = 32,
    RC_LARGEST_COST = 1 << 26, /* in magnitude, of a vertex in a color, and of a class's prices */
    RC_BARRED = 1 << 29,       /* added to a color that a vertex may not take */
    RC_OWN = 1 << 30,          /* added to the color that it has, which so is its largest entry */
    RC_LIMIT_ROWS = 1024       /* how many offsets into a row of limits there are: randomness against cache */
};

/* What a class charges a vertex, at the least, for entering it and for leaving it. */
typedef struct {
    int32_t enter, leave;
} rc_least_prices;

/* Where the limits of a color start, among those of a block. */
static inline int32_t rc_limits_offset(int32_t color) {
    return color * (RC_BLOCK + 5) & (RC_LIMIT_ROWS - 1);
}

typedef struct {
    /* Lists each u with row[u] + entering - own[u] - leaving_gain[u] < limit[u]. `leaving_gain` may be null.
     */
    int32_t (*scan)(int32_t length, const int32_t *row, int32_t entering, const int32_t *own,
                    const int32_t *leaving_gain, const int32_t *limit, int32_t *hits);
    /* Of a block of vertices, as bits, those whose move to some color costs less than its limit. It finds
     * their own costs by the RC_OWN mark, so that a move need not keep those up to date. */
    uint32_t (*scan_block)(const int32_t *costs, size_t stride, int32_t colors, const rc_least_prices *prices,
                           const int32_t *limits);
    /* Moves `weights` from one color's row to another's, and keeps `own` in step. */
    void (*transfer)(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row, int32_t *own,
                     const int32_t *color, int32_t from, int32_t to);
} rc_kernels;

/* The fastest that this processor runs, unless `portable`. */
rc_kernels rc_choose_kernels(bool portable);
/* There only where RC_AVX2 is defined. */
rc_kernels rc_kernels_avx2(void);

#endif
