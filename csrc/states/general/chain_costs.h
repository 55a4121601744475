/* What the chain state prices every coloring from. It never changes, so threads share it. */
#ifndef RC_CHAIN_COSTS_H
#define RC_CHAIN_COSTS_H

#include "../../model/run.h"
#include "class_index.h"

/* Rows over the colors are padded to a multiple of this, so that compilers turn their sums into vectors. */
#define RC_CHAIN_LANES 4

typedef struct {
    const rc_problem *problem;
    int32_t n, colors;
    int32_t stride;     /* the length of a padded row */
    int32_t words;      /* a class has room for 64 vertices a word */
    rc_lists conflicts; /* with the pair's weight in the relation as the value */
    /* Costs count in units of the largest one, so that any scale fits a float. */
    double unit;
    float *nearness;    /* the relation's table: [color][color], padded */
    float *penalty;     /* [vertex][vertex], and 0 on conflicts; null if there are none */
    double *color_cost; /* [color][vertex], infinite where it is not allowed; null if all are 0 */
    rc_class_index classes;
} rc_chain_costs;

/* The problem has at most one pair term. False if that has a pair which is no conflict, or if the run ended
 * meanwhile. */
bool rc_chain_costs_init(rc_chain_costs *costs, rc_arena *arena, rc_run *run);

#endif
