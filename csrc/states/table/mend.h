/* Mends the last few conflicts of an annealed coloring, which annealing alone cannot when colors are scarce.
 *
 * Two searches take turns, as for a first coloring. Tabu search works on the table, so that among moves that
 * mend as much it takes the cheapest; eviction works on a copy. */
#ifndef RC_MEND_H
#define RC_MEND_H

#include "../../color/evict.h"
#include "table.h"

typedef struct {
    rc_evictor evictor;
    int32_t *tabu_until;               /* [v * colors + k] */
    int32_t *troubled, troubled_count; /* every vertex in a broken conflict, and some that were */
    bool *listed;
    int32_t step, fewest_broken;
} rc_mender;

void rc_mender_init(rc_mender *mender, rc_arena *arena, const rc_problem *problem, rc_random random);
void rc_mend_begin(rc_mender *mender, rc_table *table);
/* Works until about `work` more is done; true once the table's coloring is proper. */
bool rc_mend_advance(rc_mender *mender, rc_table *table, double work);

#endif
