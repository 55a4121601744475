/* Lanes as a state of the driver. It anneals sixteen colorings at once, and keeps replacing the worst by
 * copies of good ones (population annealing: Hukushima and Iba, 2003). */
#ifndef RC_LANE_STATE_H
#define RC_LANE_STATE_H

#include "../table/landscape.h"

/* Spends the rest of the run, if lanes suit the landscape and the budget. Says whether they do. */
bool rc_anneal_lanes(rc_run *run, rc_arena *arena, const rc_landscape *landscape);

#endif
