/* Lanes as a state of the driver. It anneals sixteen colorings at once, and keeps replacing the worst by
 * copies of good ones (population annealing: Hukushima and Iba, 2003). */
#ifndef RC_LANE_STATE_H
#define RC_LANE_STATE_H

#include "../../anneal/driver.h"
#include "../table/landscape.h"

/* Whether lanes suit the landscape and the budget. If so, they become the driver's first option. */
bool rc_lanes_suit(rc_driver *driver, rc_arena *arena, const rc_landscape *landscape);

#endif
