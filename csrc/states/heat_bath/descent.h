/* Passes at zero temperature. They keep nothing of size n x c, so they make and polish the first coloring of
 * every instance. */
#ifndef RC_DESCENT_H
#define RC_DESCENT_H

#include "../../model/run.h"
#include "visit.h"

enum { RC_DESCENT_PASSES = 30 }; /* the most that are worth making */

/* Of visiting every vertex once. */
double rc_pass_work(const rc_problem *problem);
/* Gives each vertex in turn its cheapest valid color, or -1 if it has none. */
void rc_greedy(rc_run *run, int32_t *coloring);
/* Improves the run's best by moves that cost nothing, while that pays. */
void rc_descend(rc_run *run);
/* The same from any valid coloring, in at most `passes` passes. */
void rc_descend_from(rc_run *run, rc_visitor *visitor, const int32_t *coloring, int32_t passes);

#endif
