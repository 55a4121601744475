/* One cycle of the multilevel method: merge vertices along strong wishes, level after level, color the
 * smallest problem, and refine that coloring at each level on the way back. A move at a coarse level shifts a
 * whole region, which no run of single moves would do.
 *
 * A cycle may have parents, which are colorings. It then merges only vertices that share a class in each of
 * them, so that all their boundaries survive, and starts from the first. */
#ifndef RC_CYCLE_H
#define RC_CYCLE_H

#include "../states/heat_bath/visit.h"
#include "merge.h"
#include "refine.h"

enum { RC_MOST_LEVELS = 48, RC_MOST_PARENTS = 2 };

typedef struct {
    rc_merged merged;
    int32_t *coloring[RC_MOST_PARENTS]; /* the parents; the first becomes the result */
    int32_t *group;                     /* each vertex's in the next level */
    rc_arena arena;
} rc_level;

/* What suits a problem differs widely, so these are drawn for each cycle. */
typedef struct {
    double heat, stiffness; /* for the refiner */
    double pieces;          /* no merged vertex is larger than a usual class divided by this */
} rc_cycle_setting;

typedef struct {
    rc_level levels[RC_MOST_LEVELS]; /* the first is the problem itself */
    int32_t depth, parents, sweeps;
    int32_t groups; /* of the last level, while they wait to be merged */
    bool is_coarsening, failed;
    rc_cycle_setting setting;
    double largest;     /* size of a merged vertex */
    rc_refiner refiner; /* it has the random numbers, and counts all the work */
} rc_cycle;

static inline double rc_reading_work(const rc_instance *instance) {
    return (double)rc_instance_entries(instance) * rc_neighbor_work(instance);
}

/* Roughly that of a cycle with few sweeps. */
static inline double rc_cycle_work(const rc_instance *instance) {
    return 16 * rc_reading_work(instance);
}

void rc_cycle_init(rc_cycle *cycle, rc_arena *arena, const rc_problem *problem, const rc_limits *limits,
                   rc_random random);
/* Either parent, or both, may be null. Each level gets so many sweeps. */
void rc_cycle_begin(rc_cycle *cycle, const int32_t *first, const int32_t *second, rc_cycle_setting setting,
                    int32_t sweeps);
/* Takes a step, and says whether there are more. The result is then in levels[0].coloring[0], unless memory
 * has `failed`. It may break the limits on the sizes. */
bool rc_cycle_step(rc_cycle *cycle);
/* Frees the levels of a cycle that has not ended. */
void rc_cycle_abandon(rc_cycle *cycle);

#endif
