/* The rigidity that a result reports, summed without rounding, and its costliest pairs. It reads the arrays
 * that an instance is built from, so it shares nothing with the searches that it checks. */
#ifndef RC_RECOUNT_H
#define RC_RECOUNT_H

#include <stdint.h>

enum { RC_SUM_PARTS = 64, RC_COSTLIEST = 10 };

/* A sum in parts, each of which holds what rounding lost from the one before. It starts as all zeros. */
typedef struct {
    double parts[RC_SUM_PARTS];
    int32_t count;
} rc_exact_sum;

void rc_add_exactly(rc_exact_sum *sum, const double *values, int64_t count);

typedef struct {
    int32_t u, v;
    double penalty;
} rc_priced_pair;

/* It starts as all zeros. */
typedef struct {
    rc_exact_sum rigidity;
    rc_priced_pair costliest[RC_COSTLIEST]; /* by falling penalty, then by vertices; only positive ones */
    int32_t costliest_count;
} rc_recount;

/* Conflicts that are broken count for nothing in these. */
void rc_recount_matrix(rc_recount *recount, int32_t n, const double *matrix, const int32_t *coloring);
void rc_recount_pairs(rc_recount *recount, int64_t count, const int32_t *pairs, const double *penalties,
                      const int32_t *coloring);
/* `order` has the vertices by color, and the heaviest first within a color. `broken` has u * n + v for each
 * conflict that is broken, with u below v, in rising order. */
void rc_recount_product(rc_recount *recount, int32_t n, const double *weights, double scale,
                        const int64_t *order, const int64_t *broken, int64_t broken_count,
                        const int32_t *coloring);

#endif
