/* Chooses the states that suit a problem, and hands them to the driver. */
#ifndef RC_STRATEGY_H
#define RC_STRATEGY_H

#include "../model/run.h"

/* Spends the rest of a run that has a valid coloring. */
void rc_improve(rc_run *run);
/* Offers the run a coloring that keeps the rules among its terms, or uses the run up. It begins at `start`,
 * which may be null or partial. */
void rc_satisfy_terms(rc_run *run, const int32_t *start);

#endif
