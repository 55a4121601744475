/* The parts of rc_lower_bound. README.md derives each. */
#ifndef RC_BOUNDS_H
#define RC_BOUNDS_H

#include "../base/sorting.h"
#include "../model/run.h"

/* Row v holds what v pays, at least, in a class of 1, 2, ... `width` vertices. */
typedef struct {
    double *least;
    int32_t rows, width;
    int32_t fewest, most; /* vertices in a class that has any */
} rc_shares;

/* `penalties` are a vertex's with each of its group, where it has the place `own`. They are reordered. */
void rc_add_share_row(rc_shares *table, double *penalties, int32_t length, int32_t own);
/* Each vertex pays half of its cheapest classmates, and 1 / size sums to at most the number of colors. */
double rc_share_bound(const rc_shares *table, int32_t colors);
/* Over disjoint groups of a sparse instance in which no pair is free. */
double rc_dense_groups_bound(rc_run *run);
/* For a dense instance, by the product that fits it best; -INFINITY if there is no time. */
double rc_fitted_level_bound(rc_run *run);
/* rc_lower_bound, given that the relations cost at least `sharing` more than their cheapest entries. */
rc_error rc_bound_with_sharing(rc_solver *solver, double sharing, double *bound);
/* The sum of each vertex's cheapest color. */
double rc_least_color_costs(rc_run *run);

/* The least that all pairs of all terms pay, rounded down. */
double rc_least_pair_costs(const rc_terms *terms);
/* The least that a class term costs by itself: INFINITY for a rule that cannot be met. */
double rc_least_class_cost(rc_run *run, const rc_class_term *term);
/* The sum of those that are finite, rounded down. */
double rc_least_class_costs(rc_run *run);
/* The two together, for bounds that see only the instance and so must add them. */
rc_error rc_bound_terms(rc_solver *solver, double *bound);

/* The pairs that share a color when n vertices are split as evenly as can be. */
static inline double rc_even_pairs(int64_t n, int64_t colors) {
    int64_t size = n / colors, larger = n % colors;
    return (double)(colors * size * (size - 1) / 2 + larger * size);
}

#endif
