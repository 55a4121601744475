/* For a function that must be compiled into each caller, to lose the tests that the caller settles. */
#ifndef RC_INLINE_H
#define RC_INLINE_H

#if defined(__GNUC__) || defined(__clang__)
#define RC_INLINE inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define RC_INLINE __forceinline
#else
#define RC_INLINE inline
#endif

#endif
