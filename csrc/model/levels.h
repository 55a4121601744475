/* Where a pair costs the product of its two weights, a coloring costs half of the sum of its classes' squared
 * weights, less a constant. That is least when heavy vertices stand alone and the other classes weigh the
 * same, or as nearly the same as whole weights allow. */
#ifndef RC_LEVELS_H
#define RC_LEVELS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double level;  /* the mean weight of the classes that vertices share */
    bool is_whole; /* their vertices' weights are whole */
    double bound;  /* no coloring costs less */
} rc_levels;

/* The weights are reordered. */
rc_levels rc_level_out(double *weights, int32_t n, int32_t colors);

#endif
