/* A first coloring where unequal sizes leave little or no room, so that moving one vertex at a time only
 * passes the overflow around. */
#ifndef RC_PACK_H
#define RC_PACK_H

#include "../model/run.h"

/* Whether the problem is of that kind. */
bool rc_needs_packing(const rc_problem *problem);
/* Whether a vertex has, on average, a conflict in every class. */
bool rc_has_many_conflicts(const rc_problem *problem);
/* Offers the run a valid coloring, or uses up `share` of the run. Does nothing to other problems. */
void rc_pack(rc_run *run, double share);

#endif
