/* A state whose run is one cycle of the multilevel method: merge vertices along strong wishes, level after
 * level, color the smallest problem, and refine that coloring at each level on the way back. A move at a
 * coarse level shifts a whole region, which no run of single moves would do.
 *
 * A cycle with two parents merges only vertices that share a class in both, so that all their boundaries
 * survive, and starts from the first (Sanders and Schulz, 2012). A cycle with no mate starts from nothing. */
#ifndef RC_CYCLE_H
#define RC_CYCLE_H

#include "../../anneal/state.h"
#include "../../model/limits.h"
#include "../heat_bath/visit.h"

typedef struct {
    rc_problem relaxed;
    rc_limits limits;
} rc_cycle_costs;

extern const rc_state_kind RC_CYCLE_STATE;

static inline double rc_reading_work(const rc_instance *instance) {
    return (double)rc_instance_entries(instance) * rc_neighbor_work(instance);
}

/* Roughly that of a cycle with few sweeps. */
static inline double rc_cycle_work(const rc_instance *instance) {
    return 16 * rc_reading_work(instance);
}

#endif
