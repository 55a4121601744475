#include "kernels.h"

#include "../base/bitset.h"

/* Written so that the compiler vectorizes them for whatever it targets. */
static int32_t scan_portable(int32_t length, const int32_t *row, const int32_t *own, const int32_t *relief,
                             const int32_t *limit, int32_t *hits) {
    static const int32_t no_relief[RC_LANES] = {0};
    int32_t count = 0;
    for (int32_t base = 0; base < length; base += RC_LANES) {
        const int32_t *less = relief ? relief + base : no_relief;
        int32_t margin[RC_LANES], any = 0;
        for (int32_t i = 0; i < RC_LANES; i++)
            any |= margin[i] = row[base + i] - own[base + i] - less[i] - limit[base + i];
        for (int32_t i = 0; any < 0 && i < RC_LANES; i++)
            if (margin[i] < 0)
                hits[count++] = base + i;
    }
    return count;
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

#if defined(__x86_64__) || defined(_M_X64)
#include <immintrin.h>
#if defined(_MSC_VER) && !defined(__clang__)
#define AVX2

static bool has_avx2(void) {
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] >> 27 & 3) == 3 && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
}
#else
#include <cpuid.h>
#define AVX2 __attribute__((target("avx2")))

static bool has_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c >> 27 & 3) != 3)
        return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0)); /* whether the system saves the wide registers */
    return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b >> 5 & 1);
}
#endif

AVX2 static inline __m256i load(const int32_t *at) {
    return _mm256_loadu_si256((const __m256i *)at);
}

AVX2 static inline void store(int32_t *at, __m256i value) {
    _mm256_storeu_si256((__m256i *)at, value);
}

AVX2 static inline uint64_t lanes_below(const int32_t *row, const int32_t *own, const int32_t *relief,
                                        const int32_t *limit, int32_t at) {
    __m256i margin = _mm256_sub_epi32(_mm256_sub_epi32(load(row + at), load(own + at)), load(limit + at));
    if (relief)
        margin = _mm256_sub_epi32(margin, load(relief + at));
    return (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(margin));
}

AVX2 static inline int32_t scan_lanes(int32_t length, const int32_t *row, const int32_t *own,
                                      const int32_t *relief, const int32_t *limit, int32_t *hits) {
    int32_t count = 0;
    for (int32_t base = 0; base < length; base += 64) {
        uint64_t found = 0;
        if (base + 64 <= length)
            for (int32_t i = 0; i < 64; i += 8)
                found |= lanes_below(row + base, own + base, relief ? relief + base : NULL, limit + base, i)
                         << i;
        else
            for (int32_t i = 0; base + i < length; i += 8)
                found |= lanes_below(row, own, relief, limit, base + i) << i;
        for (; found; found &= found - 1)
            hits[count++] = base + rc_lowest_bit(found);
    }
    return count;
}

AVX2 static int32_t scan_avx2(int32_t length, const int32_t *row, const int32_t *own, const int32_t *relief,
                              const int32_t *limit, int32_t *hits) {
    /* Two calls, so that each is compiled without the test for `relief`. */
    return relief ? scan_lanes(length, row, own, relief, limit, hits)
                  : scan_lanes(length, row, own, NULL, limit, hits);
}

AVX2 static void transfer_avx2(int32_t length, const int32_t *weights, int32_t *from_row, int32_t *to_row,
                               int32_t *own, const int32_t *color, int32_t from, int32_t to) {
    __m256i froms = _mm256_set1_epi32(from), tos = _mm256_set1_epi32(to);
    for (int32_t u = 0; u < length; u += 8) {
        __m256i weight = load(weights + u), colors = load(color + u);
        __m256i sign = _mm256_sub_epi32(_mm256_cmpeq_epi32(colors, froms), _mm256_cmpeq_epi32(colors, tos));
        store(from_row + u, _mm256_sub_epi32(load(from_row + u), weight));
        store(to_row + u, _mm256_add_epi32(load(to_row + u), weight));
        store(own + u, _mm256_add_epi32(load(own + u), _mm256_sign_epi32(weight, sign)));
    }
}
#endif

rc_kernels rc_choose_kernels(bool portable) {
#ifdef AVX2
    if (!portable && has_avx2())
        return (rc_kernels){scan_avx2, transfer_avx2};
#endif
    (void)portable;
    return (rc_kernels){scan_portable, transfer_portable};
}
