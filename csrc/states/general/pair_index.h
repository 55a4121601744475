/* All that pairs and single vertices pay, listed by vertex. It never changes, so threads share it. */
#ifndef RC_PAIR_INDEX_H
#define RC_PAIR_INDEX_H

#include "../../model/run.h"
#include "sides.h"

typedef struct {
    int32_t other;
    int32_t rule; /* its id, or -1 if it cannot be broken */
    const rc_side *side;
    double weight; /* multiplies the side's finite costs */
} rc_link;

typedef struct {
    const rc_problem *problem;
    int32_t n;
    rc_sites sites;
    bool rules_only;           /* every finite cost counts as 0 */
    bool has_tables;           /* a placement keeps every vertex's cost at every site */
    bool is_empty;             /* there are no links and no costs of sites at all */
    bool is_dense, is_product; /* the instance's penalties count, and are not links */
    int64_t *start; /* v has links start[v] .. start[v + 1] - 1, in the order of the other vertices */
    rc_link *links;
    uint16_t *link_place; /* n x n, if n is small: 1 more than the place of v's first link to u, or 0 */
    int64_t rule_count;
    double slowness; /* of following a link, beside one that is in the cache */
    rc_lists loops;  /* by vertex: the pair terms that tie it to itself, and their weights */
    /* The links that Kempe chains follow: as lists, and if n is small as rows of bits. */
    rc_lists bound_to;
    uint64_t *bound_bits;
    /* With tables, the costs of most links may be those of one symmetric side that chains follow, as the
     * spread of exams is. A chain then has a price without a look at its pairs, unless a vertex has other
     * links than these and conflicts. */
    const rc_side *main_side;
    bool *has_other_links;
    double *site_costs; /* n x stride, with tables: each vertex's least color cost at each site */
    float *extra_costs; /* n x colors, if sites are not colors: what a color costs beyond that */
} rc_pair_index;

/* False if the run was stopped on the way. */
bool rc_pair_index_init(rc_pair_index *index, rc_arena *arena, rc_run *run, bool rules_only,
                        bool allows_tables);
/* What v pays for a color by itself; INFINITY if it may not take it. */
double rc_vertex_cost(const rc_pair_index *index, int32_t v, int32_t color);

/* The first of v's links to u. If there is none, a link to another vertex or the end of v's links. */
static inline const rc_link *rc_link_between(const rc_pair_index *index, int32_t v, int32_t u) {
    const rc_link *first = index->links + index->start[v];
    int64_t count = index->start[v + 1] - index->start[v];
    if (index->link_place) {
        int32_t place = index->link_place[(size_t)v * (size_t)index->n + (size_t)u];
        return first + (place ? place - 1 : count);
    }
    for (; count > 0; count /= 2)
        first += first[count / 2].other < u ? count - count / 2 : 0;
    return first;
}

/* Whether rules between pairs close many of a vertex's sites, as in a timetable. */
bool rc_has_tight_rules(const rc_pair_index *index);

#endif
