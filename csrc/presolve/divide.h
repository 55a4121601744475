/* Solves the independent parts of a sparse problem one by one. A search of the whole would have to get all
 * the parts right at the same moment. */
#ifndef RC_DIVIDE_H
#define RC_DIVIDE_H

#include "../model/run.h"

/* Improves the run's best by running `method` on each part that can stand alone, as a run of its own.
 * Each part gets its share of the budget, or all that is left.
 * The run is stopped unless every part finished. */
void rc_solve_in_parts(rc_run *run, void (*method)(rc_run *run), bool shares_budget);

#endif
