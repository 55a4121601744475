/* A dual simplex method for partitioning problems with few rows and very many columns.
 *
 * Branching only ever deletes columns, so a child starts from its parent's basis. The bound does not depend
 * on how exact the basis inverse is: it comes from the duals and the reduced costs, which move together. */
#ifndef RC_SIMPLEX_H
#define RC_SIMPLEX_H

#include <stdbool.h>
#include <stdint.h>

#include "../base/arena.h"

typedef struct {
    int32_t rows, width;    /* width: the entries of the longest column */
    const int16_t *entries; /* `width` rows a column, padded with `rows` */
    const double *demand;   /* by row */
    double most_columns;    /* in any solution */
    double cutoff;          /* only solutions below this matter */
    double work;
    double *alpha, *direction, *pivot_row; /* scratch */
} rc_partition_lp;

typedef struct {
    int32_t *basic; /* by row; negative once that column is deleted, so that it must go to zero */
    double *inverse, *value;
    int32_t *live, live_count; /* the columns left, basic ones included */
    double *reduced;           /* parallel to `live` */
    double objective, bound;
} rc_basis;

typedef enum { RC_LP_OPTIMAL, RC_LP_CUT_OFF, RC_LP_UNFINISHED } rc_lp_status;

void rc_basis_init(rc_basis *basis, rc_arena *arena, int32_t rows);
rc_lp_status rc_dual_simplex(rc_partition_lp *lp, rc_basis *basis, int32_t most_pivots);

static inline const int16_t *rc_column(const rc_partition_lp *lp, int32_t column) {
    return lp->entries + (size_t)column * (size_t)lp->width;
}

#endif
