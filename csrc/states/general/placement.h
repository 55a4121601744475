/* The site of each vertex, which may break the rules between pairs, and what any vertex would pay elsewhere.
 *
 * Most moves are refused, so where there is room those prices stand ready in two tables: the finite costs,
 * and the weights of the rules that would be broken. Otherwise they are added up from the links. */
#ifndef RC_PLACEMENT_H
#define RC_PLACEMENT_H

#include "pair_index.h"
#include "rules.h"

/* What one side's links add to the other vertices' rows in the move in hand. */
typedef struct {
    double *costs;
    int32_t first[2], end[2]; /* the two stretches that are not 0 */
    int64_t move;             /* that it was worked out for */
} rc_row_change;

typedef struct {
    const rc_pair_index *index;
    int32_t *site;                     /* by vertex; -1 for none */
    double *costs, *faults;            /* n x stride. A barred site has infinite faults */
    int32_t *member, *next, *previous; /* each site's vertices as a ring, and one of them or -1 */
    uint64_t *members;                 /* the same as bits, where the index has bits */
    double *weight;                    /* of each site, under product penalties */
    rc_rules rules;                    /* a and b are the two vertices */
    rc_row_change *changes;            /* by side */
    int64_t moves;
    double cost; /* all that is finite */
    double rule_price;
    double work;
    bool uses_avx2;
} rc_placement;

void rc_placement_init(rc_placement *placement, rc_arena *arena, const rc_pair_index *index);
/* No vertex has a site afterwards, and every rule weighs 1. */
void rc_placement_clear(rc_placement *placement);
/* The site must not be barred to v. */
void rc_place(rc_placement *placement, int32_t v, int32_t site);
/* Call it after a rule's weight has changed. */
void rc_placement_reweigh(rc_placement *placement, rc_rule rule, double change);
/* As rc_site_price, without tables. `faults` gets the weight of the rules that v would break. */
double rc_add_up_site_cost(rc_placement *placement, int32_t v, int32_t site, double *faults);
/* What must be added to the prices of two vertices' moves, if they move at once. */
double rc_price_of_moving_together(rc_placement *placement, int32_t v, int32_t v_to, int32_t u, int32_t u_to);

static inline double rc_product_cost(const rc_placement *placement, int32_t v, int32_t site) {
    const rc_instance *instance = placement->index->problem->instance;
    double own = instance->weights[v];
    return instance->scale * own * (placement->weight[site] - (placement->site[v] == site ? own : 0));
}

static inline size_t rc_cell(const rc_placement *placement, int32_t v, int32_t site) {
    return (size_t)v * (size_t)placement->index->stride + (size_t)site;
}

/* All that v would pay at a site, with the others where they are; INFINITY if the site is barred to it. */
static inline double rc_site_price(rc_placement *placement, int32_t v, int32_t site) {
    double faults, cost;
    if (placement->costs) {
        cost = placement->costs[rc_cell(placement, v, site)];
        faults = placement->faults[rc_cell(placement, v, site)];
    } else {
        cost = rc_add_up_site_cost(placement, v, site, &faults);
    }
    return cost + placement->rule_price * faults +
           (placement->weight ? rc_product_cost(placement, v, site) : 0);
}

/* The vertices of a site come in turn; -1 if it has none. */
static inline int32_t rc_next_member(rc_placement *placement, int32_t site) {
    int32_t v = placement->member[site];
    return v < 0 ? v : (placement->member[site] = placement->next[v]);
}

#endif
