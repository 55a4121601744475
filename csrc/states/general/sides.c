#include "sides.h"

#define REPULSION 8 /* how many times dearer than the rest sharing a block is, to act like a conflict */

static bool repels(const rc_pair_term *term) {
    double shared = INFINITY, apart = 0;
    for (int32_t a = 0; a < term->blocks.count; a++)
        shared = fmin(shared, rc_pair_cost(term, 1, a, a));
    for (int32_t a = 0; a < term->blocks.count && shared > REPULSION * apart; a++)
        for (int32_t b = 0; b < term->blocks.count; b++)
            apart = a == b ? apart : fmax(apart, fabs(rc_pair_cost(term, 1, a, b)));
    return shared > REPULSION * apart;
}

void rc_open_sides(rc_side sides[2], const rc_pair_term *term, double weight, bool rules_only) {
    sides[0] = sides[1] = (rc_side){.term = term,
                                    .weight = weight,
                                    .has_costs = !rules_only && (term->least || term->most),
                                    .has_rules = term->has_rules,
                                    .binds = term->has_rules || repels(term)};
    sides[1].is_second = true;
}

rc_charge rc_ask_the_shape(const rc_side *side, const rc_sites *sites, int32_t site, int32_t other) {
    const rc_pair_term *term = side->term;
    int32_t a = rc_block_at(sites, term->blocks, side->is_second ? other : site);
    int32_t b = rc_block_at(sites, term->blocks, side->is_second ? site : other);
    double cost = rc_pair_cost(term, side->weight, a, b);
    if (cost < INFINITY)
        return (rc_charge){side->has_costs ? cost : 0, 0};
    assert(side->has_rules);
    return (rc_charge){0, term->shape->severity ? term->shape->severity(term, side->weight, a, b) : 1};
}

static rc_site_table new_table(rc_arena *arena, const rc_sites *sites, bool is_needed) {
    rc_site_table table = {0};
    if (is_needed) {
        table.cells = RC_NEW(arena, double, (size_t)sites->count * (size_t)sites->stride);
        table.nonzero = RC_NEW(arena, rc_stretch, sites->count);
    }
    return table;
}

static void enter(rc_site_table *table, const rc_sites *sites, int32_t site, int32_t other, double value) {
    if (value == 0)
        return;
    rc_stretch *nonzero = &table->nonzero[site];
    int32_t aligned = other - other % RC_ROW_ALIGNMENT;
    table->cells[(size_t)site * (size_t)sites->stride + (size_t)other] = value;
    if (nonzero->end == 0)
        nonzero->first = aligned;
    nonzero->end = aligned + RC_ROW_ALIGNMENT;
}

static void tabulate(rc_side *side, rc_arena *arena, const rc_sites *sites) {
    side->costs = new_table(arena, sites, side->has_costs);
    side->faults = new_table(arena, sites, side->has_rules);
    side->is_tabulated = side->is_symmetric = true;
    side->is_conflict = side->has_rules;
    for (int32_t site = 0; !arena->failed && site < sites->count; site++)
        for (int32_t other = 0; other < sites->count; other++) {
            rc_charge charge = rc_ask_the_shape(side, sites, site, other);
            enter(&side->costs, sites, site, other, charge.cost);
            enter(&side->faults, sites, site, other, charge.faults);
            side->is_conflict &= charge.faults == (site == other ? 1 : 0);
            if (other < site) {
                rc_charge mirrored = rc_side_charge(side, sites, other, site);
                side->is_symmetric &= mirrored.cost == charge.cost && mirrored.faults == charge.faults;
            }
        }
}

void rc_tabulate_sides(rc_side sides[2], rc_arena *arena, const rc_sites *sites) {
    tabulate(&sides[0], arena, sites);
    if (!sides[0].is_symmetric)
        tabulate(&sides[1], arena, sites);
}
