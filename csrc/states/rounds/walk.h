/* The state that anneals all rounds at once. Any round may give way to another, which is why it does not get
 * stuck as a plan made round by round does. Its costs are an rc_rounds_costs.
 *
 * A recipe with `swaps` moves vertices within one round. One with `chains` exchanges two vertices in every
 * round, which leaves a design whole; that needs vertices of one size. */
#ifndef RC_WALK_H
#define RC_WALK_H

#include "../../anneal/state.h"
#include "seating.h"

extern const rc_state_kind RC_ROUNDS_STATE;

/* The plan that the state is at, which need not be valid or its best. */
void rc_walk_write(const rc_state *state, int32_t *plan);

#endif
