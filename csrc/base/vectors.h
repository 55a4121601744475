/* Functions marked RC_AVX2 use the 256-bit instructions of recent x86 processors, and may be called only if
 * rc_has_avx2. Elsewhere, and under -DRC_NO_AVX2 or -DRC_NO_SIMD, the mark is not defined. */
#ifndef RC_VECTORS_H
#define RC_VECTORS_H

#include <stdbool.h>

#if defined(RC_NO_AVX2) || defined(RC_NO_SIMD) || defined(_M_ARM64EC)
#elif !defined(__x86_64__) && !defined(_M_X64)
#elif defined(_WIN32) && defined(__GNUC__) && !defined(__clang__)
/* GCC does not align the stack for 256 bits on Windows (its bug 54412). */
#elif defined(_MSC_VER) && defined(__clang__) && !defined(__AVX2__)
/* Older versions of clang-cl declare only the instructions that its flags allow. */
#elif defined(_MSC_VER) && !defined(__clang__)
#define RC_AVX2
#define RC_AVX2_INLINE __forceinline
#else
#define RC_AVX2 __attribute__((target("avx2")))
#define RC_AVX2_INLINE inline __attribute__((target("avx2"), always_inline))
#endif

#ifdef RC_AVX2
#include <immintrin.h>
#endif

/* False wherever the mark is not defined. Only the first call is slow. */
bool rc_has_avx2(void);

#endif
