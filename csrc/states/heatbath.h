/* Heat-bath passes that read each vertex's neighbors afresh. They keep nothing of size n x c, so they do all
 * the searching on the largest instances. */
#ifndef RC_HEATBATH_H
#define RC_HEATBATH_H

#include "../model/run.h"

/* Anneals from the run's best until the run ends. */
void rc_heat_bath(rc_run *run);

#endif
