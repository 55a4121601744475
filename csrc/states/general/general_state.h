/* The state that can hold any problem: every shape of term, at any size, over any number of rounds. Plain
 * problems have faster ones.
 *
 * It may break rules on the way. Each kind of move gets a share of the work by how much it has lately
 * changed.
 */
#ifndef RC_GENERAL_STATE_H
#define RC_GENERAL_STATE_H

#include "../../anneal/replicas.h"
#include "../rounds/rounds.h"
#include "pair_index.h"
#include "strata.h"

typedef struct {
    rc_pair_index pairs;
    rc_class_index classes;
    rc_strata strata;
    const rc_rounds *job; /* null for one coloring */
    int32_t rounds;
    bool sizes_differ;
    const int32_t *order;       /* in which vertices get their first colors */
    const float *reduced_costs; /* n x stride; may be null unless a recipe has guidance */
    double target;              /* an objective that ends the run */
    double pass_work;           /* of trying a move of every vertex, roughly */
} rc_general_costs;

/* For a start that is nearly right. Here `hot` and `cold` count temperatures above the best cost. */
#define RC_GENTLE_RECIPE ((rc_recipe){.hot = RC_GENTLE_HOT, .cold = RC_GENTLE_COLD})

/* An option that lacks only its recipe. `job` may be null. With `rules_only` it ignores every finite cost,
 * and ends at the first valid coloring. False if the run was stopped on the way. */
bool rc_open_general(rc_option *option, rc_general_costs *costs, rc_arena *arena, rc_run *run,
                     const rc_rounds *job, bool rules_only);
/* The solution that the state is at, which need not be valid or its best. */
const int32_t *rc_general_solution(const rc_state *state);

#endif
