/* Spends a run on annealing with tables. */
#ifndef RC_STRATEGY_H
#define RC_STRATEGY_H

#include "../model/run.h"
#include "../states/landscape.h"

/* The run must have a valid coloring, and its problem suit a landscape. */
void rc_anneal_with_tables(rc_run *run);

#endif
