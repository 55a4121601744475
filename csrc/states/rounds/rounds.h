/* Plans several rounds of groups at once. Groups are the solver's colors, and its vertices are people, or
 * parties of people that stay together.
 *
 * The solver brings the budget and all that holds in every round: conflicts and penalties, which must be
 * sparse, pins, color costs, limits on size and terms. The job adds what ties the rounds together. */
#ifndef RC_ROUNDS_H
#define RC_ROUNDS_H

#include "robust_coloring.h"

/* The caller vouches for these arrays. A plan has a row of groups for each round, with -1 for none. */
typedef struct {
    int32_t rounds, past_rounds, people;
    const int32_t *vertex; /* of each person */
    const int32_t *past;   /* a plan of people */
    /* Of a meeting of two people of different vertices, by how many others they have: from 0 to all rounds.
     */
    const double *prices;

    const int32_t *homes;     /* a plan of people: the user's start */
    const double *move_costs; /* what each person pays in a round away from home; may be null */

    /* Null unless people may sit out: the turns that each has had, and whether the last was the round before.
     */
    const int32_t *turns, *rested;
    double turn_price;     /* a turn pays this for each earlier one */
    double in_a_row_price; /* and this if it follows another at once */
} rc_rounds;

/* `plan`, of vertices, is where the search starts, and may break rules. It becomes the best, if any is found.
 * The solver's monitor is shown whole plans. */
rc_error rc_plan_rounds(const rc_solver *solver, const rc_rounds *job, int32_t *plan, rc_outcome *outcome);

#endif
