/* Branch and bound over a list of classes. Not part of the public interface. */
#ifndef RC_PARTITION_H
#define RC_PARTITION_H

#include <stdint.h>

#include "robust_coloring.h"

typedef struct {
    int32_t n, rows; /* a row for each vertex, then one for each group of colors that are alike */
    int32_t columns, width;
    const int16_t *entries; /* `width` rising rows a column, padded with `rows` */
    const double *demand;   /* by row: 1 for a vertex, the number of colors for a group */
    const double *reduced;  /* by column, not negative; a solution costs their sum */
    double cutoff;          /* looks below this; lowered to `margin` under each solution found */
    double margin;
    double work;    /* in: the most to do; out: what was done */
    double *gains;  /* 4 n n, zeroed at first: what branching on each pair has gained, kept between calls */
    int32_t *times; /* result, by column: how often the best solution takes it */
    int found, complete;
} rc_partition;

rc_error rc_solve_partition(rc_partition *job);

#endif
