/* The site of each vertex, which may break the rules between pairs, and what any vertex would pay elsewhere.
 *
 * Most moves are refused, so where there is room those prices stand ready in two tables: the finite costs,
 * and the weights of the rules that would be broken. Otherwise they are added up from the links. */
#ifndef RC_PLACEMENT_H
#define RC_PLACEMENT_H

#include "../../base/members.h"
#include "pair_index.h"
#include "rules.h"

typedef struct {
    const rc_pair_index *index;
    rc_rules *rules;
    int32_t *site;          /* by vertex; -1 for none */
    double *costs, *faults; /* n x stride. A barred site has infinite faults */
    double *contact;        /* n x stride, with a main side: the weight of its links to each site */
    rc_members members;
    uint64_t *member_bits; /* the same, where the index has bits */
    double *weight;        /* of each site, under product penalties */
    double cost;           /* all that is finite */
    double work;
    bool uses_avx2;
} rc_placement;

void rc_placement_init(rc_placement *placement, rc_arena *arena, const rc_pair_index *index, rc_rules *rules);
/* No vertex has a site afterwards. */
void rc_placement_clear(rc_placement *placement);
/* The site must not be barred to v. Only a placement without tables can take -1. */
void rc_place(rc_placement *placement, int32_t v, int32_t site);
/* Call it after the weight of a pair's rule has changed. */
void rc_placement_reweigh(rc_placement *placement, rc_rule rule, double change);
/* As rc_site_charge, without tables. */
rc_charge rc_add_up_site_charge(rc_placement *placement, int32_t v, int32_t site);
/* Some vertices at sites a and b each go to the other of the two. rc_site_price takes each to move alone, and
 * this returns what must be added for the pairs among them. */
double rc_price_among_movers(rc_placement *placement, const int32_t *movers, int32_t count, int32_t a,
                             int32_t b);
/* The whole price of such a move for the pairs, if the movers are whole Kempe chains without other links. */
double rc_price_of_chain(rc_placement *placement, const int32_t *movers, int32_t count, int32_t a, int32_t b);

static inline size_t rc_cell(const rc_placement *placement, int32_t v, int32_t site) {
    return (size_t)v * (size_t)placement->index->sites.stride + (size_t)site;
}

static inline double rc_product_cost(const rc_placement *placement, int32_t v, int32_t site) {
    const rc_instance *instance = placement->index->problem->instance;
    double own = instance->weights[v];
    return instance->scale * own * (placement->weight[site] - (placement->site[v] == site ? own : 0));
}

/* All that v would be charged at a site, with the others where they are. */
static inline rc_charge rc_site_charge(rc_placement *placement, int32_t v, int32_t site) {
    size_t cell = rc_cell(placement, v, site);
    rc_charge charge = placement->costs ? (rc_charge){placement->costs[cell], placement->faults[cell]}
                                        : rc_add_up_site_charge(placement, v, site);
    if (placement->weight && site >= 0)
        charge.cost += rc_product_cost(placement, v, site);
    return charge;
}

/* The same as one number; INFINITY if the site is barred to v. */
static inline double rc_site_price(rc_placement *placement, int32_t v, int32_t site) {
    rc_charge charge = rc_site_charge(placement, v, site);
    return charge.cost + placement->rules->price * charge.faults;
}

#endif
