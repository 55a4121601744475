/* The terms under a partial coloring: what they must cost, however it is completed. The complete searches
 * see the terms only through this. */
#ifndef RC_PARTIAL_H
#define RC_PARTIAL_H

#include "../model/run.h"

typedef struct rc_class_sums rc_class_sums;
typedef struct rc_sums_before rc_sums_before;

typedef struct {
    rc_run *run;
    const rc_terms *terms;
    int32_t colors;
    rc_mentions in_pairs, in_classes;
    rc_class_sums *sums;    /* by class term */
    rc_sums_before *before; /* by mention in a class term; restoring is exact, subtracting would not be */
    double floor;           /* what the terms cost at least, with no vertex placed */
} rc_partial;

/* Returns false, with the run stopped, if the totals of all blocks would take too much memory. */
bool rc_partial_init(rc_partial *self, rc_run *run, rc_arena *arena, const rc_problem *problem);

/* What a mentioned pair pays beyond its part of the floor. */
double rc_pair_excess(const rc_partial *self, rc_mention mention, int32_t color, int32_t partners_color);
/* Adds what v pays for each color, beyond the floor, through pairs of v with itself. */
void rc_add_own_excess(const rc_partial *self, int32_t v, double *costs);

/* Adds v to the sums of the class terms, and returns how much more they must now cost: INFINITY if a rule
 * can no longer be met. Vertices leave in the reverse order. */
double rc_partial_place(rc_partial *self, int32_t v, int32_t color);
void rc_partial_remove(rc_partial *self, int32_t v, int32_t color);

/* The terms that can rule a coloring out. */
rc_terms rc_rules_among(rc_arena *arena, const rc_terms *terms);
/* The finest step by which the cost of a term changes, roughly. */
double rc_finest_term_cost(const rc_terms *terms);

#endif
