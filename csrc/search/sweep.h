/* Heat-bath sweeps that read each vertex's neighbors afresh. They keep nothing of size n x c, so they make
 * the first coloring of every instance and do all the searching on the largest. */
#ifndef RC_SWEEP_H
#define RC_SWEEP_H

#include "../model/run.h"

/* Gives each vertex in turn its cheapest valid color, or -1 if it has none. */
void rc_greedy(rc_run *run, int32_t *coloring);
/* Improves the run's best by moves that cost nothing, while that pays. */
void rc_descend(rc_run *run);
/* Anneals from the run's best until the run ends. */
void rc_sweep_search(rc_run *run);

#endif
