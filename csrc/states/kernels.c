#include "kernels.h"

#include "../base/arena.h"
#include "../base/bitset.h"
#include "../base/vectors.h"

/* Written so that the compiler vectorizes them for whatever it targets. */
static int32_t scan_portable(int32_t length, const int32_t *row, int32_t toll, const int32_t *own,
                             const int32_t *relief, const int32_t *limit, int32_t *hits) {
    static const int32_t no_relief[RC_BLOCK] = {0};
    int32_t count = 0;
    for (int32_t base = 0; base < length; base += RC_BLOCK) {
        const int32_t *less = relief ? relief + base : no_relief;
        int32_t margin[RC_BLOCK], any = 0;
        for (int32_t i = 0; i < RC_BLOCK; i++)
            any |= margin[i] = row[base + i] + toll - own[base + i] - less[i] - limit[base + i];
        for (int32_t i = 0; any < 0 && i < RC_BLOCK; i++)
            if (margin[i] < 0)
                hits[count++] = base + i;
    }
    return count;
}

static uint32_t scan_block_portable(const int32_t *costs, size_t stride, int32_t colors, const rc_toll *tolls,
                                    const int32_t *limits) {
    int32_t best[RC_BLOCK], own[RC_BLOCK];
    for (int32_t i = 0; i < RC_BLOCK; i++) {
        best[i] = INT32_MAX;
        own[i] = 0;
    }
    for (int32_t color = 0; color < colors; color++, costs += stride) {
        const int32_t *limit = limits + rc_limits_offset(color);
        rc_toll toll = tolls[color];
        for (int32_t i = 0; i < RC_BLOCK; i++) {
            best[i] = RC_MIN(best[i], costs[i] + toll.enter - limit[i]);
            own[i] = RC_MAX(own[i], costs[i] - toll.leave);
        }
    }
    uint32_t found = 0;
    for (int32_t i = 0; i < RC_BLOCK; i++)
        found |= (uint32_t)(best[i] < own[i] - RC_OWN) << i;
    return found;
}

static void transfer_portable(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row,
                              int32_t *own, const int32_t *color, int32_t from, int32_t to) {
    for (int32_t u = 0; u < length; u++)
        from_row[u] -= weights[u];
    for (int32_t u = 0; u < length; u++)
        to_row[u] += weights[u];
    for (int32_t u = 0; u < length; u++)
        own[u] += (weights[u] & -(color[u] == to)) - (weights[u] & -(color[u] == from));
}

#ifdef RC_AVX2
static RC_AVX2_INLINE uint32_t signs(__m256i values) {
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(values));
}

static RC_AVX2_INLINE int32_t scan_rows(int32_t length, const int32_t *row, int32_t toll, const int32_t *own,
                                        const int32_t *relief, const int32_t *limit, int32_t *hits) {
    int32_t count = 0;
    __m256i tolls = _mm256_set1_epi32(toll);
    for (int32_t base = 0; base < length; base += RC_BLOCK) {
        __m256i margin[RC_BLOCK / 8], any = _mm256_setzero_si256();
        for (int32_t i = 0, at = base; i < RC_BLOCK / 8; i++, at += 8) {
            margin[i] = _mm256_sub_epi32(_mm256_add_epi32(rc_load(row + at), tolls), rc_load(own + at));
            margin[i] = _mm256_sub_epi32(margin[i], rc_load(limit + at));
            if (relief)
                margin[i] = _mm256_sub_epi32(margin[i], rc_load(relief + at));
            any = _mm256_or_si256(any, margin[i]);
        }
        if (!signs(any))
            continue;
        uint32_t found = 0;
        for (int32_t i = 0; i < RC_BLOCK / 8; i++)
            found |= signs(margin[i]) << 8 * i;
        for (; found; found &= found - 1)
            hits[count++] = base + rc_lowest_bit(found);
    }
    return count;
}

RC_AVX2 static int32_t scan_avx2(int32_t length, const int32_t *row, int32_t toll, const int32_t *own,
                                 const int32_t *relief, const int32_t *limit, int32_t *hits) {
    /* Two calls, so that each is compiled without the test for `relief`. */
    return relief ? scan_rows(length, row, toll, own, relief, limit, hits)
                  : scan_rows(length, row, toll, own, NULL, limit, hits);
}

RC_AVX2 static uint32_t scan_block_avx2(const int32_t *costs, size_t stride, int32_t colors,
                                        const rc_toll *tolls, const int32_t *limits) {
    __m256i best[RC_BLOCK / 8], own[RC_BLOCK / 8];
    for (int32_t i = 0; i < RC_BLOCK / 8; i++) {
        best[i] = _mm256_set1_epi32(INT32_MAX);
        own[i] = _mm256_setzero_si256();
    }
    for (int32_t color = 0; color < colors; color++, costs += stride) {
        const int32_t *limit = limits + rc_limits_offset(color);
        __m256i enter = _mm256_set1_epi32(tolls[color].enter), leave = _mm256_set1_epi32(tolls[color].leave);
        for (int32_t i = 0; i < RC_BLOCK / 8; i++) {
            __m256i cost = rc_load(costs + 8 * i);
            best[i] = _mm256_min_epi32(
                best[i], _mm256_sub_epi32(_mm256_add_epi32(cost, enter), rc_load(limit + 8 * i)));
            own[i] = _mm256_max_epi32(own[i], _mm256_sub_epi32(cost, leave));
        }
    }
    uint32_t found = 0;
    for (int32_t i = 0; i < RC_BLOCK / 8; i++)
        found |= signs(_mm256_cmpgt_epi32(_mm256_sub_epi32(own[i], _mm256_set1_epi32(RC_OWN)), best[i]))
                 << 8 * i;
    return found;
}

RC_AVX2 static void transfer_avx2(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row,
                                  int32_t *own, const int32_t *color, int32_t from, int32_t to) {
    __m256i froms = _mm256_set1_epi32(from), tos = _mm256_set1_epi32(to);
    for (int32_t u = 0; u < length; u += 8) {
        __m256i weight = rc_load(weights + u), colors = rc_load(color + u);
        __m256i sign = _mm256_sub_epi32(_mm256_cmpeq_epi32(colors, froms), _mm256_cmpeq_epi32(colors, tos));
        rc_store(from_row + u, _mm256_sub_epi32(rc_load(from_row + u), weight));
        rc_store(to_row + u, _mm256_add_epi32(rc_load(to_row + u), weight));
        rc_store(own + u, _mm256_add_epi32(rc_load(own + u), _mm256_sign_epi32(weight, sign)));
    }
}
#endif

rc_kernels rc_choose_kernels(bool portable) {
#ifdef RC_AVX2
    if (!portable && rc_has_avx2())
        return (rc_kernels){scan_avx2, scan_block_avx2, transfer_avx2};
#endif
    (void)portable;
    return (rc_kernels){scan_portable, scan_block_portable, transfer_portable};
}
