/* A problem's costs as integers, which the annealer can add and subtract for ever without drift.
 * Threads share it. Results are recounted in double precision; the rounding only blurs the search. */
#ifndef RC_LANDSCAPE_H
#define RC_LANDSCAPE_H

#include "../model/problem.h"
#include "kernels.h"

/* Marks a move that cannot be made. Sums of real weights stay below half of it. */
enum { RC_BARRED = 1 << 29 };

typedef struct {
    const rc_problem *problem;
    rc_kernels kernels;
    int32_t n, colors, stride; /* n rounded up to whole vectors */
    size_t words;
    bool dense;     /* weights are an n x stride matrix; otherwise they follow `links` */
    double scale;   /* integer units in one unit of penalty */
    double ceiling; /* no cost counts for more than this */
    double typical; /* the spread of a vertex's costs over the colors, in integer units */
    int32_t heaviest_conflict;
    rc_lists links; /* each vertex's conflicts, then its penalties; empty when dense */
    size_t weight_count;
    int32_t *weights;        /* zero at conflicts; the matrix has RC_BARRED on its diagonal */
    uint64_t *conflict_bits; /* dense only */
    int32_t *color_costs;    /* colors x stride; RC_BARRED where forbidden and in the padding */
    float *importance;       /* each vertex's share of all costs, with mean 1 */
} rc_landscape;

/* Whether the tables fit in memory and pay for themselves. */
bool rc_landscape_suits(const rc_problem *problem);
/* `ceiling` is the objective of a known coloring: what costs more alone can never be part of a better one. */
void rc_landscape_init(rc_landscape *landscape, rc_arena *arena, const rc_problem *problem, double ceiling,
                       bool portable);

#endif
