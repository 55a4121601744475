/* The loops that kernels.h describes. They are compiled twice: in kernels.c, and in kernels_avx2.c. */
#include "../../base/bitset.h"
#include "../../base/simd.h"
#include "kernels.h"

enum { BLOCK_VECTORS = RC_BLOCK / 8 };

static RC_SIMD_INLINE int32_t scan_rows(int32_t length, const int32_t *row, int32_t entering,
                                        const int32_t *own, const int32_t *leaving_gain, const int32_t *limit,
                                        int32_t *hits) {
    int32_t count = 0;
    rc_ints price = rc_all32(entering);
    for (int32_t base = 0; base < length; base += RC_BLOCK) {
        rc_ints margin[BLOCK_VECTORS], any = rc_all32(0);
        RC_UNROLL
        for (int32_t i = 0; i < BLOCK_VECTORS; i++) {
            size_t at = (size_t)base + 8 * (size_t)i;
            margin[i] = rc_sub32(rc_add32(rc_load32(row + at), price), rc_load32(own + at));
            if (leaving_gain)
                margin[i] = rc_sub32(margin[i], rc_load32(leaving_gain + at));
            margin[i] = rc_sub32(margin[i], rc_load32(limit + at));
            any = rc_or32(any, margin[i]);
        }
        if (!rc_signs(any))
            continue;
        uint32_t found = 0;
        RC_UNROLL
        for (int32_t i = 0; i < BLOCK_VECTORS; i++)
            found |= rc_signs(margin[i]) << 8 * i;
        for (; found; found &= found - 1)
            hits[count++] = base + rc_lowest_bit(found);
    }
    return count;
}

RC_SIMD static int32_t scan(int32_t length, const int32_t *row, int32_t entering, const int32_t *own,
                            const int32_t *leaving_gain, const int32_t *limit, int32_t *hits) {
    /* Two calls, so that each is compiled without the test for `leaving_gain`. */
    return leaving_gain ? scan_rows(length, row, entering, own, leaving_gain, limit, hits)
                        : scan_rows(length, row, entering, own, NULL, limit, hits);
}

RC_SIMD static uint32_t scan_block(const int32_t *costs, size_t stride, int32_t colors,
                                   const rc_least_prices *prices, const int32_t *limits) {
    rc_ints best[BLOCK_VECTORS], own[BLOCK_VECTORS];
    RC_UNROLL
    for (int32_t i = 0; i < BLOCK_VECTORS; i++) {
        best[i] = rc_all32(INT32_MAX);
        own[i] = rc_all32(0);
    }
    for (int32_t color = 0; color < colors; color++, costs += stride) {
        const int32_t *limit = limits + rc_limits_offset(color);
        rc_ints enter = rc_all32(prices[color].enter), leave = rc_all32(prices[color].leave);
        RC_UNROLL
        for (int32_t i = 0; i < BLOCK_VECTORS; i++) {
            rc_ints cost = rc_load32(costs + 8 * i);
            best[i] = rc_min32(best[i], rc_sub32(rc_add32(cost, enter), rc_load32(limit + 8 * i)));
            own[i] = rc_max32(own[i], rc_sub32(cost, leave));
        }
    }
    uint32_t found = 0;
    RC_UNROLL
    for (int32_t i = 0; i < BLOCK_VECTORS; i++)
        found |= rc_signs(rc_greater32(rc_sub32(own[i], rc_all32(RC_OWN)), best[i])) << 8 * i;
    return found;
}

RC_SIMD static void transfer(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row,
                             int32_t *own, const int32_t *color, int32_t from, int32_t to) {
    rc_ints froms = rc_all32(from), tos = rc_all32(to);
    for (int32_t u = 0; u < length; u += 8) {
        rc_ints weight = rc_load32(weights + u), colors = rc_load32(color + u);
        rc_ints change =
            rc_sub32(rc_and32(rc_equal32(colors, tos), weight), rc_and32(rc_equal32(colors, froms), weight));
        rc_store32(from_row + u, rc_sub32(rc_load32(from_row + u), weight));
        rc_store32(to_row + u, rc_add32(rc_load32(to_row + u), weight));
        rc_store32(own + u, rc_add32(rc_load32(own + u), change));
    }
}
