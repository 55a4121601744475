/* Plans several rounds of groups at once. People are the solver's vertices, and groups are its colors.
 *
 * The solver brings the budget and the rules that hold in every round: conflicts and penalties, which must be
 * sparse, pins, color costs and limits on size. The job adds what two people pay for meeting again, and what
 * a group pays for an uneven mix. Neither needs an entry for each pair of people. */
#ifndef RC_ROUNDS_H
#define RC_ROUNDS_H

#include "robust_coloring.h"

/* The caller vouches for these arrays. A plan is a row of n groups for each round. */
typedef struct {
    int32_t rounds, past_rounds;
    const int32_t *past;  /* a plan; each person who was absent has a number of their own */
    const double *prices; /* of a meeting, by how many others the pair has: rounds + past_rounds entries */

    /* A group pays weight * (count - total * share)^2 / 2 for each category. */
    int32_t columns, category_count;
    const int32_t *categories; /* n rows of `columns`; -1 is none */
    const double *weights, *totals, *shares;
    /* A group pays sum^2 / 2 for each measure. */
    int32_t measure_count;
    const double *measures; /* n rows */

    const int32_t *mates;     /* each party that must stay together is a cycle in this permutation */
    const int32_t *homes;     /* a plan with -1 for no group, or null */
    const double *move_costs; /* what each person pays in a round away from home */

    int32_t temperature_count;
    const double *temperatures; /* a cooling passes these at even intervals */
    double gentle;              /* a temperature that leaves a good plan whole */
    double default_work;
    int has_start; /* the first plan is the user's own, and worth improving before any other */

    int32_t *plan; /* a valid plan on the way in, and always the best so far */
} rc_rounds;

/* Objectives, the solver's target among them, count from that of the first plan. */
rc_error rc_plan_rounds(const rc_solver *solver, const rc_rounds *job, rc_outcome *outcome);

#endif
