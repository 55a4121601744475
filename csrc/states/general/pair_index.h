/* All that pairs and single vertices pay, listed by vertex. It never changes, so threads share it.
 *
 * A site is a set of colors that no pair can tell apart, as the rooms of one period are. Pairs are priced by
 * site, and only a move that passes that test looks for a color there. Mostly each color is its own site. */
#ifndef RC_PAIR_INDEX_H
#define RC_PAIR_INDEX_H

#include "../../anneal/tuning.h"
#include "../../model/run.h"

enum { RC_SAME_COLOR = -1 }; /* the side of a link that is one of the instance's own conflicts or penalties */

typedef struct {
    int32_t other;
    int32_t side;  /* twice its term's number, plus 1 if this vertex is the pair's second */
    int32_t rule;  /* its id, or -1 if it cannot be broken */
    double weight; /* INFINITY for a conflict */
} rc_link;

/* A pair term as one of its two vertices sees it. */
typedef struct {
    const rc_pair_term *term;
    bool is_second;
    bool repels;         /* sharing a site is barred, or costs far more than anything else */
    bool only_conflicts; /* it bars sharing a site and nothing else */
    /* With cost tables, a table term also has these, by this vertex's site. */
    double *costs;        /* a row of `stride` over the other's sites, with 0 for what is barred */
    int32_t *first, *end; /* of the part of that row that is not 0 */
    rc_lists barred;      /* the other's sites that break the rule */
} rc_side;

typedef struct {
    const rc_problem *problem;
    int32_t n, sites, stride;
    int32_t *site_of;          /* by color */
    rc_lists colors_of;        /* by site, the smallest capacity first */
    int32_t *rank;             /* of each color in that list */
    bool rules_only;           /* every finite cost counts as 0 */
    bool has_tables;           /* a placement keeps every vertex's cost at every site */
    bool is_dense, is_product; /* the instance's penalties count, and are not links */
    bool chains_only_lose;     /* a Kempe chain never costs less than the sum of its vertices' moves */
    bool has_repulsion;        /* so that there are Kempe chains */
    rc_side *sides;
    int64_t *start; /* v has links start[v] .. start[v + 1] - 1, in the order of the other vertices */
    rc_link *links;
    int64_t rule_count;
    double slowness;    /* of following a link, beside one that is in the cache */
    rc_lists loops;     /* by vertex: the pair terms that tie it to itself, and their weights */
    double *site_costs; /* n x stride, with cost tables: each vertex's least color cost at each site */
    float *surcharges;  /* n x colors, if sites are not colors: what a color costs beyond that */
    /* Rows of bits, where n is small: the links, and those that repel. */
    size_t words;
    uint64_t *linked, *repelled;
    bool *has_other_rules; /* by vertex: it has rules that are not mere conflicts */
} rc_pair_index;

/* False if the run was stopped on the way. */
bool rc_pair_index_init(rc_pair_index *index, rc_arena *arena, rc_run *run, bool rules_only);
/* What v pays for a color by itself; INFINITY if it may not take it. */
double rc_vertex_cost(const rc_pair_index *index, int32_t v, int32_t color);

static inline int32_t rc_block_at(const rc_pair_index *index, const rc_pair_term *term, int32_t site) {
    return term->blocks.of ? term->blocks.of[index->colors_of.item[index->colors_of.start[site]]] : site;
}

/* What a link costs with its own vertex at one site and the other vertex at another; INFINITY if broken. */
static inline double rc_link_cost(const rc_pair_index *index, const rc_link *link, int32_t site,
                                  int32_t other) {
    if (link->side == RC_SAME_COLOR)
        return site == other ? link->weight : 0;
    const rc_side *side = &index->sides[link->side];
    int32_t a = rc_block_at(index, side->term, site), b = rc_block_at(index, side->term, other);
    double cost = rc_pair_cost(side->term, link->weight, side->is_second ? b : a, side->is_second ? a : b);
    return index->rules_only && cost < INFINITY ? 0 : cost;
}

/* How badly a broken distance is broken. A near miss counts for less, which shows a search the way out. */
static inline double rc_distance_severity(int32_t reach, int32_t distance) {
    return 1 + RC_SEVERITY_SLOPE * (reach - 1 - distance);
}

static inline int32_t rc_reach_of(const rc_pair_term *term, const rc_link *link) {
    return (int32_t)fmin(ceil(link->weight), term->blocks.count);
}

/* The same for any link that these sites break. */
static inline double rc_link_severity(const rc_pair_index *index, const rc_link *link, int32_t site,
                                      int32_t other) {
    const rc_pair_term *term = link->side == RC_SAME_COLOR ? NULL : index->sides[link->side].term;
    if (!term || term->shape != RC_APART)
        return 1;
    int32_t distance = rc_block_at(index, term, site) - rc_block_at(index, term, other);
    return rc_distance_severity(rc_reach_of(term, link), RC_MAX(distance, -distance));
}

static inline bool rc_link_repels(const rc_pair_index *index, const rc_link *link) {
    return link->side == RC_SAME_COLOR ? link->rule >= 0 : index->sides[link->side].repels;
}

#endif
