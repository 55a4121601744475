/* Anneals many colorings at once, sixteen to a thread, and keeps replacing the worst by copies of the best
 * (population annealing: Hukushima and Iba, 2003). Each gain of any one is soon shared by all. */
#ifndef RC_FLOCK_H
#define RC_FLOCK_H

#include "lanes.h"

/* Spends the rest of the run, or does nothing if the landscape does not suit. */
void rc_anneal_in_flocks(rc_run *run, const rc_landscape *landscape);

#endif
