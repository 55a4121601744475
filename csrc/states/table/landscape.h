/* A problem's costs as integers, which the annealer can add and subtract for ever without drift.
 * Threads share it. Results are recounted in double precision; the rounding only blurs the search. */
#ifndef RC_LANDSCAPE_H
#define RC_LANDSCAPE_H

#include "../../model/limits.h"
#include "../../model/run.h"
#include "kernels.h"

typedef struct {
    const rc_problem *problem;
    rc_kernels kernels;
    rc_limits limits;
    int32_t n, colors, stride; /* n rounded up to whole blocks */
    size_t words;
    bool dense; /* weights are an n x stride matrix; otherwise they follow `links` */
    bool has_conflicts, is_signed, colors_differ;
    bool is_capped;  /* some cost is above the ceiling */
    bool is_tight;   /* conflicts are so many that they shape the search */
    double scale;    /* integer units in one unit of penalty */
    double center;   /* taken off every penalty, where that takes the same off every valid coloring */
    double ceiling;  /* no cost counts for more than this */
    double largest;  /* of the costs, once they are capped */
    double typical;  /* the spread of a vertex's costs over the colors, in integer units */
    double slowness; /* of following a link, beside one that is in the cache */
    int32_t heaviest_conflict;
    rc_lists links; /* each vertex's conflicts, then its penalties; empty when dense */
    size_t weight_count;
    int32_t *weights; /* a table writes those of the conflicts; the matrix has RC_OWN on its diagonal */
    uint64_t *conflict_bits; /* dense only */
    int32_t *color_costs;    /* colors x stride; RC_BARRED where forbidden and in the padding */
    float *importance;       /* each vertex's share of all costs, with mean 1 */
} rc_landscape;

static inline int32_t rc_landscape_cost(const rc_landscape *landscape, int32_t v, int32_t color) {
    return landscape->color_costs[(size_t)color * (size_t)landscape->stride + (size_t)v];
}

/* Whether the tables fit in memory, and the run is long enough to pay for making them. */
bool rc_landscape_suits(const rc_run *run);
/* A cost so far above all that the run's best coloring pays that it matters little how far. */
double rc_ceiling_of(rc_run *run);
/* How far rounding can take a difference of energies from that of the objectives. */
double rc_landscape_blur(const rc_landscape *landscape);
/* False if the run was stopped on the way. */
bool rc_landscape_init(rc_landscape *landscape, rc_arena *arena, rc_run *run, double ceiling);

#endif
