/* Vectors of 256 bits on every processor: rc_shorts has sixteen int16_t, and rc_ints has eight int32_t.
 *
 * A vector is one AVX2 register in a file that defines RC_SIMD_AVX2 first. Otherwise it is two SSE2 or NEON
 * registers, or an array on other processors and under -DRC_NO_SIMD. All four give the same results.
 * Comparisons give -1 for true and 0 for false. Sums of shorts wrap round, and those of ints must fit. */
#ifndef RC_SIMD_H
#define RC_SIMD_H

#include <stdint.h>
#include <string.h>

#include "vectors.h"

/* RC_SIMD marks a function that uses vectors, and RC_SIMD_INLINE one that takes or returns them. */
#if defined(RC_SIMD_AVX2)
#define RC_SIMD RC_AVX2
#define RC_SIMD_INLINE RC_AVX2_INLINE
#elif defined(__GNUC__) || defined(__clang__)
#define RC_SIMD
#define RC_SIMD_INLINE inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define RC_SIMD
#define RC_SIMD_INLINE __forceinline
#else
#define RC_SIMD
#define RC_SIMD_INLINE inline
#endif

/* GCC must be told to unroll a loop of at most eight turns over vectors, which can then stay in registers,
 * and to leave a loop over lanes whole, since only then does it vectorize it. */
#if defined(__GNUC__) && !defined(__clang__)
#define RC_UNROLL RC_PICK(_Pragma("GCC unroll 8"), _Pragma("GCC unroll 8"), _Pragma("GCC unroll 8"), )
#define RC_WHOLE_LOOP _Pragma("GCC unroll 1")
#else
#define RC_UNROLL
#define RC_WHOLE_LOOP
#endif

/* A vector is made of parts. RC_PICK chooses among the four ways to write something. */
#if defined(RC_SIMD_AVX2)
#define RC_PICK(avx2, sse2, neon, plain) avx2
#elif !defined(RC_NO_SIMD) && (defined(__SSE2__) || defined(_M_X64))
#include <emmintrin.h>
#define RC_PICK(avx2, sse2, neon, plain) sse2
#elif !defined(RC_NO_SIMD) && (defined(__AARCH64EL__) || defined(_M_ARM64))
#include <arm_neon.h>
#define RC_PICK(avx2, sse2, neon, plain) neon
#else
#define RC_PICK(avx2, sse2, neon, plain) plain
#endif

enum { RC_SIMD_REGISTERS = RC_PICK(16, 8, 16, 16) }; /* how many vectors they hold */

typedef RC_PICK(__m256i, __m128i, int16x8_t, int16_t) rc_shorts_part;
typedef RC_PICK(__m256i, __m128i, int32x4_t, int32_t) rc_ints_part;

typedef struct {
    rc_shorts_part part[32 / sizeof(rc_shorts_part)];
} rc_shorts;

typedef struct {
    rc_ints_part part[32 / sizeof(rc_ints_part)];
} rc_ints;

/* Defines a function by what it gives for part i. Registers are named one by one, since compilers leave an
 * array in memory while a loop runs over it. */
#define RC_PART(index, value)                                                                                \
    {                                                                                                        \
        const int i = index;                                                                                 \
        result.part[i] = value;                                                                              \
    }
#define RC_DEFINE(type, signature, avx2, sse2, neon, plain)                                                  \
    static RC_SIMD_INLINE type signature {                                                                   \
        type result;                                                                                         \
        RC_PICK(RC_PART(0, avx2), RC_PART(0, sse2) RC_PART(1, sse2), RC_PART(0, neon) RC_PART(1, neon),      \
                RC_WHOLE_LOOP for (int i = 0; i < (int)(32 / sizeof *result.part); i++) result.part[i] =     \
                    (type##_part)(plain);)                                                                   \
        return result;                                                                                       \
    }
#define RC_BINARY(type, name, avx2, sse2, neon, plain)                                                       \
    RC_DEFINE(type, name(type a, type b), avx2(A, B), sse2(A, B), neon(A, B), plain)
#define A a.part[i]
#define B b.part[i]
#define MASK mask.part[i]

/* What SSE2 and NEON have no single intrinsic for. */
#define SSE2_SELECT(mask, a, b) _mm_xor_si128(_mm_and_si128(_mm_xor_si128(a, b), mask), b)
#define SSE2_MIN32(a, b) SSE2_SELECT(_mm_cmpgt_epi32(a, b), b, a)
#define SSE2_MAX32(a, b) SSE2_SELECT(_mm_cmpgt_epi32(a, b), a, b)
#define NEON_EQUAL16(a, b) vreinterpretq_s16_u16(vceqq_s16(a, b))
#define NEON_GREATER16(a, b) vreinterpretq_s16_u16(vcgtq_s16(a, b))
#define NEON_EQUAL32(a, b) vreinterpretq_s32_u32(vceqq_s32(a, b))
#define NEON_GREATER32(a, b) vreinterpretq_s32_u32(vcgtq_s32(a, b))

static RC_SIMD_INLINE int32_t rc_two_shorts(const int16_t *at) {
    int32_t both;
    memcpy(&both, at, sizeof both);
    return both;
}

// clang-format off
RC_BINARY(rc_shorts, rc_add16,     _mm256_add_epi16,   _mm_add_epi16,   vaddq_s16,      A + B)
RC_BINARY(rc_shorts, rc_sub16,     _mm256_sub_epi16,   _mm_sub_epi16,   vsubq_s16,      A - B)
RC_BINARY(rc_shorts, rc_mul16,     _mm256_mullo_epi16, _mm_mullo_epi16, vmulq_s16,      A * B)
RC_BINARY(rc_shorts, rc_and16,     _mm256_and_si256,   _mm_and_si128,   vandq_s16,      A & B)
RC_BINARY(rc_shorts, rc_or16,      _mm256_or_si256,    _mm_or_si128,    vorrq_s16,      A | B)
RC_BINARY(rc_shorts, rc_xor16,     _mm256_xor_si256,   _mm_xor_si128,   veorq_s16,      A ^ B)
RC_BINARY(rc_shorts, rc_min16,     _mm256_min_epi16,   _mm_min_epi16,   vminq_s16,      A < B ? A : B)
RC_BINARY(rc_shorts, rc_max16,     _mm256_max_epi16,   _mm_max_epi16,   vmaxq_s16,      A > B ? A : B)
RC_BINARY(rc_shorts, rc_equal16,   _mm256_cmpeq_epi16, _mm_cmpeq_epi16, NEON_EQUAL16,   -(A == B))
RC_BINARY(rc_shorts, rc_greater16, _mm256_cmpgt_epi16, _mm_cmpgt_epi16, NEON_GREATER16, -(A > B))

RC_BINARY(rc_ints,   rc_add32,     _mm256_add_epi32,   _mm_add_epi32,   vaddq_s32,      A + B)
RC_BINARY(rc_ints,   rc_sub32,     _mm256_sub_epi32,   _mm_sub_epi32,   vsubq_s32,      A - B)
RC_BINARY(rc_ints,   rc_and32,     _mm256_and_si256,   _mm_and_si128,   vandq_s32,      A & B)
RC_BINARY(rc_ints,   rc_or32,      _mm256_or_si256,    _mm_or_si128,    vorrq_s32,      A | B)
RC_BINARY(rc_ints,   rc_min32,     _mm256_min_epi32,   SSE2_MIN32,      vminq_s32,      A < B ? A : B)
RC_BINARY(rc_ints,   rc_max32,     _mm256_max_epi32,   SSE2_MAX32,      vmaxq_s32,      A > B ? A : B)
RC_BINARY(rc_ints,   rc_equal32,   _mm256_cmpeq_epi32, _mm_cmpeq_epi32, NEON_EQUAL32,   -(A == B))
RC_BINARY(rc_ints,   rc_greater32, _mm256_cmpgt_epi32, _mm_cmpgt_epi32, NEON_GREATER32, -(A > B))

RC_DEFINE(rc_shorts, rc_all16(int16_t value),
          _mm256_set1_epi16(value), _mm_set1_epi16(value), vdupq_n_s16(value), value)
RC_DEFINE(rc_ints, rc_all32(int32_t value),
          _mm256_set1_epi32(value), _mm_set1_epi32(value), vdupq_n_s32(value), value)
RC_DEFINE(rc_shorts, rc_load16(const int16_t *at),
          _mm256_loadu_si256((const __m256i *)at), _mm_loadu_si128((const __m128i *)at + i),
          vld1q_s16(at + 8 * i), at[i])
RC_DEFINE(rc_ints, rc_load32(const int32_t *at),
          _mm256_loadu_si256((const __m256i *)at), _mm_loadu_si128((const __m128i *)at + i),
          vld1q_s32(at + 4 * i), at[i])

/* As rc_all16 of a value that is stored twice, which x86 loads more quickly. */
RC_DEFINE(rc_shorts, rc_load_doubled16(const int16_t *at),
          _mm256_set1_epi32(rc_two_shorts(at)), _mm_set1_epi32(rc_two_shorts(at)), vld1q_dup_s16(at), *at)
/* a where the result of a comparison is true, and b elsewhere. */
RC_DEFINE(rc_shorts, rc_select16(rc_shorts mask, rc_shorts a, rc_shorts b),
          _mm256_blendv_epi8(B, A, MASK), SSE2_SELECT(MASK, A, B),
          vbslq_s16(vreinterpretq_u16_s16(MASK), A, B), (A & MASK) | (B & ~MASK))
/* Of each two shorts, their sum. */
RC_DEFINE(rc_ints, rc_pair_sums(rc_shorts a),
          _mm256_madd_epi16(A, _mm256_set1_epi16(1)), _mm_madd_epi16(A, _mm_set1_epi16(1)), vpaddlq_s16(A),
          a.part[2 * i] + a.part[2 * i + 1])
/* Of each two shorts, the second. */
RC_DEFINE(rc_ints, rc_pair_seconds(rc_shorts a),
          _mm256_srai_epi32(A, 16), _mm_srai_epi32(A, 16), vshrq_n_s32(vreinterpretq_s32_s16(A), 16),
          a.part[2 * i + 1])

static RC_SIMD_INLINE void rc_store16(int16_t *at, rc_shorts a) {
    RC_PICK(_mm256_storeu_si256((__m256i *)at, a.part[0]),
            (_mm_storeu_si128((__m128i *)at, a.part[0]), _mm_storeu_si128((__m128i *)at + 1, a.part[1])),
            (vst1q_s16(at, a.part[0]), vst1q_s16(at + 8, a.part[1])),
            memcpy(at, &a, sizeof a));
}

static RC_SIMD_INLINE void rc_store32(int32_t *at, rc_ints a) {
    RC_PICK(_mm256_storeu_si256((__m256i *)at, a.part[0]),
            (_mm_storeu_si128((__m128i *)at, a.part[0]), _mm_storeu_si128((__m128i *)at + 1, a.part[1])),
            (vst1q_s32(at, a.part[0]), vst1q_s32(at + 4, a.part[1])),
            memcpy(at, &a, sizeof a));
}

/* Bit i says whether int i is negative. */
static RC_SIMD_INLINE uint32_t rc_signs(rc_ints a) {
    RC_PICK(int bits = _mm256_movemask_ps(_mm256_castsi256_ps(a.part[0])),
            int bits = _mm_movemask_ps(_mm_castsi128_ps(a.part[0])) |
                       _mm_movemask_ps(_mm_castsi128_ps(a.part[1])) << 4,
            uint16x8_t narrow = vreinterpretq_u16_s16(vcombine_s16(vqmovn_s32(a.part[0]), vqmovn_s32(a.part[1])));
            int bits = vaddv_u8(vand_u8(vmovn_u16(vtstq_u16(narrow, vdupq_n_u16(0x8000))),
                                        vcreate_u8(UINT64_C(0x8040201008040201)))),
            int bits = 0;
            for (int i = 0; i < 8; i++)
                bits |= (a.part[i] < 0) << i);
    return (uint32_t)bits;
}
// clang-format on

#undef A
#undef B
#undef MASK

#endif
