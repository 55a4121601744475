/* A state that moves only by Kempe chains, and so never breaks a conflict. It suits problems with many
 * conflicts, above all those in which conflicting vertices should also be far apart, as exams should. */
#ifndef RC_CHAIN_STATE_H
#define RC_CHAIN_STATE_H

#include "../../anneal/driver.h"

/* Adds it to the driver's options, if it can hold the run's problem. */
void rc_plan_chains(rc_driver *driver, rc_arena *arena);

#endif
