#ifndef RC_SORTING_H
#define RC_SORTING_H

#include <stdint.h>

/* For qsort, on doubles. */
int rc_ascending(const void *one, const void *other);
/* Reorders `values` so that the `count` smallest come first. */
void rc_partition_smallest(double *values, int32_t length, int32_t count);

/* As qsort wants it: -1, 0 or 1. */
static inline int rc_compare(double a, double b) {
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

#endif
