/* Heat-bath passes as a state of the driver. They read each vertex's neighbors afresh and keep nothing of
 * size n x c, so they do all the searching on the largest instances. */
#ifndef RC_HEATBATH_H
#define RC_HEATBATH_H

#include "../../model/run.h"

/* Spends the rest of the run. */
void rc_anneal_heat_bath(rc_run *run, rc_arena *arena);

#endif
