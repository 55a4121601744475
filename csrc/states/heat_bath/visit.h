/* One heat-bath step: a vertex takes the color whose cost, less a Gumbel draw, is least. That picks each
 * color with its Boltzmann weight, and needs no exponentials. */
#ifndef RC_VISIT_H
#define RC_VISIT_H

#include "../../base/members.h"
#include "../../base/random.h"
#include "../../base/tournament.h"
#include "../../model/problem.h"

typedef struct {
    const rc_problem *problem;
    rc_random random;
    double temperature, conflict_weight; /* an infinite weight never breaks a conflict */
    double work, uphill;                 /* uphill: accepted worsening moves, weighted by their size */
    int32_t *color;
    double *cost;           /* by color; cost[-1] takes what uncolored neighbors add */
    double *weight, *used;  /* of each class, under product penalties and capacities */
    rc_tournament emptiest; /* finds the color worth trying when there are too many to try them all */
    rc_members members;     /* under limits */
    bool samples;
    int32_t *all_colors;
    float *noise; /* Gumbel draws, made in advance; a visit reads from one of `noise_rows` offsets */
    int32_t noise_rows;
    rc_tally tally; /* in debug builds */
} rc_visitor;

void rc_visitor_init(rc_visitor *visitor, rc_arena *arena, const rc_problem *problem, rc_random random);
/* Null leaves every vertex without a color. */
void rc_visitor_load(rc_visitor *visitor, const int32_t *coloring);
/* Of reading one neighbor. */
double rc_neighbor_work(const rc_instance *instance);
void rc_visit(rc_visitor *visitor, int32_t v);
/* Gives v the color, and u, unless that is -1, the one that v had. `change` is what that was priced at. */
void rc_visitor_move(rc_visitor *visitor, int32_t v, int32_t color, int32_t u, double change);
/* Tries to exchange v's color with one other vertex's. The problem must have limits on the sizes. */
void rc_visit_swap(rc_visitor *visitor, int32_t v);

#endif
