/* One thread's annealing over all rounds at once. Any round may give way to another, which is why it does not
 * get stuck as a plan made round by round does. Its moves never break a limit on size or split a party. */
#ifndef RC_WALK_H
#define RC_WALK_H

#include "../base/random.h"
#include "seating.h"

typedef struct {
    int32_t round, person, from;
} rc_walk_step;

typedef struct {
    rc_seating seating;
    rc_random random;
    double temperature;
    double plan_temperature; /* for moves that change names but not who meets again; 0 leaves them out */
    bool stays_whole;        /* only those moves are tried */
    double fault_price, target;
    const int32_t *origin; /* a plan to go to before walking on, or null */
    size_t seats_copied;
    rc_walk_step *steps; /* of the move that is being tried, to take it back */
    size_t step_count;
    int32_t *best;
    double best_cost;
} rc_walk;

void rc_walk_open(rc_walk *walk, rc_arena *arena, const rc_problem *problem, const rc_rounds *job);
/* Walks for about this much work, or until the target is met. */
void rc_walk_on(rc_walk *walk, double work);

#endif
