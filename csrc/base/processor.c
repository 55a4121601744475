/* Asks the processor what it can do. */
#include "vectors.h"

#ifndef RC_AVX2
bool rc_has_avx2(void) {
    return false;
}
#else
#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#define SHARED volatile /* which MSVC makes atomic on x86 */

static bool ask_for_avx2(void) {
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] >> 27 & 3) == 3 && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
}
#else
#include <cpuid.h>
#define SHARED _Atomic

static bool ask_for_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c >> 27 & 3) != 3)
        return false;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0)); /* whether the system saves the wide registers */
    return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b >> 5 & 1);
}
#endif

/* In a virtual machine the question can take longer than a small solve, so the answer is kept. It is the
 * core's only static variable, and every thread that writes it writes the same value. */
bool rc_has_avx2(void) {
    enum { UNASKED, NO, YES };
    static SHARED int answer = UNASKED;
    if (answer == UNASKED)
        answer = ask_for_avx2() ? YES : NO;
    return answer == YES;
}
#endif
