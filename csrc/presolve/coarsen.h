/* Coarsening makes a smaller problem by merging vertices along strong wishes, which are negative penalties.
 */
#ifndef RC_COARSEN_H
#define RC_COARSEN_H

#include "../model/run.h"

/* Whether sparse wishes hold the classes together. If so, `relaxed` gets the problem in the form that is
 * coarsened: with lists of penalties, with sizes, and with no conflicts. */
bool rc_relax_for_coarsening(rc_problem *relaxed, rc_arena *arena, rc_run *run);

/* Which vertices may merge: those that share a class in each of the colorings, up to this size in all. */
typedef struct {
    int32_t *const *colorings;
    int32_t coloring_count;
    double largest;
} rc_clustering;

/* Numbers each vertex's cluster in `group`, for rc_merge. Returns how many there are: 0 if too few vertices
 * would merge, and -1 if memory ran out. */
int32_t rc_cluster(const rc_problem *problem, rc_clustering allowed, rc_random *random, int32_t *group);

#endif
