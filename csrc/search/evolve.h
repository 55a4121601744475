/* Spends a run on annealing with tables. */
#ifndef RC_EVOLVE_H
#define RC_EVOLVE_H

#include "../model/run.h"
#include "landscape.h"

/* The run must have a valid coloring, and its problem suit a landscape. */
void rc_evolve(rc_run *run);

#endif
