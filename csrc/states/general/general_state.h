/* The state that can hold any problem: every kind of term, at any size. Plain problems have faster ones.
 *
 * It may break rules on the way, at a price that a controller finds. Each kind of move gets a share of the
 * work by how much it has lately changed. */
#ifndef RC_GENERAL_STATE_H
#define RC_GENERAL_STATE_H

#include "../../anneal/driver.h"

/* Each adds its options to the driver. False if the run was stopped on the way. */
bool rc_plan_general(rc_driver *driver, rc_arena *arena);
/* This one ignores every finite cost, may begin at a partial coloring, and ends at the first valid one. */
bool rc_plan_rules_only(rc_driver *driver, rc_arena *arena);

#endif
