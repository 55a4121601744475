/* Invariants are checked with assert. Those that would slow a hot loop use RC_DEBUG_ASSERT, which only a
 * build with -DRC_DEBUG evaluates. */
#ifndef RC_CHECKS_H
#define RC_CHECKS_H

#include <assert.h>

#ifdef RC_DEBUG
#define RC_DEBUG_ASSERT(condition) assert(condition)
#else
#define RC_DEBUG_ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
