#include "placement.h"

#include "../../base/bitset.h"
#include "../../base/inline.h"
#include "../../base/vectors.h"

static size_t cell_count(const rc_pair_index *index) {
    return index->has_tables ? (size_t)index->n * (size_t)index->sites.stride : 0;
}

static size_t word_count(const rc_pair_index *index) {
    return index->bound_bits ? rc_words(index->n) * (size_t)index->sites.count : 0;
}

void rc_placement_init(rc_placement *placement, rc_arena *arena, const rc_pair_index *index,
                       rc_rules *rules) {
    *placement = (rc_placement){.index = index, .rules = rules, .uses_avx2 = rc_has_avx2()};
    placement->site = RC_NEW(arena, int32_t, index->n);
    placement->members = rc_members_new(arena, index->n, index->sites.count);
    placement->member_bits = RC_NEW(arena, uint64_t, word_count(index));
    if (index->main_side)
        placement->contact = RC_NEW(arena, double, cell_count(index));
    if (index->is_product)
        placement->weight = RC_NEW(arena, double, index->sites.count);
    if (index->has_tables) {
        placement->costs = RC_NEW(arena, double, cell_count(index));
        placement->faults = RC_NEW(arena, double, cell_count(index));
    }
}

void rc_placement_clear(rc_placement *placement) {
    const rc_pair_index *index = placement->index;
    size_t cells = cell_count(index);
    for (size_t cell = 0; cell < cells; cell++) {
        bool is_barred = index->site_costs[cell] == INFINITY;
        placement->costs[cell] = is_barred ? 0 : index->site_costs[cell];
        placement->faults[cell] = is_barred ? INFINITY : 0;
    }
    for (int32_t v = 0; v < index->n; v++)
        placement->site[v] = -1;
    rc_members_clear(&placement->members, index->sites.count);
    RC_ZERO(placement->member_bits, word_count(index));
    if (placement->contact)
        RC_ZERO(placement->contact, cells);
    if (placement->weight)
        RC_ZERO(placement->weight, index->sites.count);
    placement->cost = 0;
    placement->work += 2.0 * (double)cells + index->n + index->sites.count;
}

static inline double finite_or_zero(double penalty) {
    return penalty < INFINITY ? penalty : 0;
}

rc_charge rc_add_up_site_charge(rc_placement *placement, int32_t v, int32_t site) {
    const rc_pair_index *index = placement->index;
    const rc_problem *problem = index->problem;
    if (site < 0)
        return (rc_charge){0, problem->pin && problem->pin[v] >= 0 ? INFINITY : 0};
    rc_charge sum = {rc_vertex_cost(index, v, site), 0};
    placement->work += 10 + (problem->color_costs.start ? rc_length(&problem->color_costs, v) : 0);
    if (sum.cost == INFINITY)
        return (rc_charge){0, INFINITY};
    RC_EACH (e, *index, v) {
        const rc_link *link = &index->links[e];
        rc_charge charge = rc_side_charge(link->side, &index->sites, site, placement->site[link->other]);
        sum.cost += link->weight * charge.cost;
        if (charge.faults)
            sum.faults += rc_rule_weight(placement->rules, link->rule) * charge.faults;
        placement->work += 4;
    }
    if (index->is_dense)
        RC_EACH_MEMBER (u, placement->members, site) {
            sum.cost += finite_or_zero(rc_matrix_row(problem->instance, v)[u]);
            placement->work += 5;
        }
    return sum;
}

/* ---- Keeping the tables up to date. ---- */

/* Adds `gain` times one row and `loss` times another. Four at a time, which every compiler turns into
 * vectors.
 */
static RC_INLINE void add_rows(double *target, rc_stretch stretch, double gain, const double *gained,
                               double loss, const double *lost) {
    for (int32_t i = stretch.first; i < stretch.end; i += RC_ROW_ALIGNMENT) {
        double sums[RC_ROW_ALIGNMENT];
        for (int32_t j = 0; j < RC_ROW_ALIGNMENT; j++)
            sums[j] = target[i + j] + (gain * gained[i + j] - loss * lost[i + j]);
        memcpy(target + i, sums, sizeof sums);
    }
}

/* Follows one end of a link from a site, which may be -1, to another, in the row of its other end. Returns
 * how many cells that takes. */
static RC_INLINE int32_t shift_row(double *target, const rc_site_table *table, int32_t stride, int32_t from,
                                   int32_t to, double weight) {
    double loss = from < 0 ? 0 : weight;
    from = from < 0 ? to : from;
    const double *before = table->cells + (size_t)from * (size_t)stride;
    const double *after = table->cells + (size_t)to * (size_t)stride;
    rc_stretch one = table->nonzero[from], other = table->nonzero[to];
    if (one.first <= other.end && other.first <= one.end) {
        one = (rc_stretch){RC_MIN(one.first, other.first), RC_MAX(one.end, other.end)};
        other = (rc_stretch){0, 0};
    }
    add_rows(target, one, weight, after, loss, before);
    add_rows(target, other, weight, after, loss, before);
    return one.end - one.first + other.end - other.first;
}

static RC_INLINE void shift_cell(double *target, int32_t from, int32_t to, double weight) {
    if (from >= 0)
        target[from] -= weight;
    target[to] += weight;
}

static RC_INLINE int32_t shift_faults(rc_placement *placement, const rc_link *link, int32_t from, int32_t to,
                                      double weight) {
    double *faults = placement->faults + rc_cell(placement, link->other, 0);
    if (!link->side->is_conflict)
        return shift_row(faults, &link->side->faults, placement->index->sites.stride, from, to, weight);
    shift_cell(faults, from, to, weight);
    return 0;
}

static RC_INLINE void follow_links(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    const rc_pair_index *index = placement->index;
    int64_t cells = 0;
    RC_EACH (e, *index, v) {
        const rc_link *link = &index->links[e];
        double *costs = placement->costs + rc_cell(placement, link->other, 0);
        if (link->rule >= 0)
            cells += shift_faults(placement, link, from, to, rc_rule_weight(placement->rules, link->rule));
        if (link->side == index->main_side)
            shift_cell(placement->contact + rc_cell(placement, link->other, 0), from, to, link->weight);
        if (link->side->costs.cells)
            cells += shift_row(costs, &link->side->costs, index->sites.stride, from, to, link->weight);
        else if (link->side->has_costs)
            shift_cell(costs, from, to, link->weight);
    }
    placement->work += 0.3 * (double)cells + 7.0 * (double)(index->start[v + 1] - index->start[v]);
}

#ifdef RC_AVX2
RC_AVX2 static void follow_links_with_avx2(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    follow_links(placement, v, from, to);
}
#endif

static void update_tables(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    const rc_pair_index *index = placement->index;
    assert(to >= 0);
#ifdef RC_AVX2
    if (placement->uses_avx2)
        follow_links_with_avx2(placement, v, from, to);
    else
#endif
        follow_links(placement, v, from, to);
    if (!index->is_dense)
        return;
    const double *penalties = rc_matrix_row(index->problem->instance, v);
    for (int32_t u = 0; u < index->n; u++)
        shift_cell(placement->costs + rc_cell(placement, u, 0), from, to, finite_or_zero(penalties[u]));
    placement->work += 1.5 * index->n;
}

void rc_placement_reweigh(rc_placement *placement, rc_rule rule, double change) {
    int32_t ends[] = {rule.a, rule.b};
    for (int i = 0; placement->faults && i < 2; i++) {
        const rc_link *link = rc_link_between(placement->index, ends[i], ends[1 - i]);
        while (link->rule != rule.id)
            link++;
        assert(link->other == ends[1 - i]);
        shift_faults(placement, link, -1, placement->site[ends[i]], change);
    }
    placement->work += 50;
}

/* ---- Moves. ---- */

/* Counts v into a site, or with a sign of -1 out of it. Says whether it breaks a rule there. */
static bool count_in(rc_placement *placement, int32_t v, int32_t site, int sign) {
    const rc_pair_index *index = placement->index;
    if (site < 0)
        return false;
    rc_charge charge = rc_site_charge(placement, v, site);
    assert(charge.faults < INFINITY);
    placement->cost += sign * charge.cost;
    if (placement->weight)
        placement->weight[site] += sign * index->problem->instance->weights[v];
    if (index->bound_bits)
        rc_flip(placement->member_bits + rc_words(index->n) * (size_t)site, v);
    if (sign > 0)
        rc_members_add(&placement->members, v, site);
    else
        rc_members_remove(&placement->members, v, site);
    placement->site[v] = sign > 0 ? site : -1;
    return charge.faults > 0;
}

static void mark_rules(rc_placement *placement, int32_t v) {
    const rc_pair_index *index = placement->index;
    int32_t site = placement->site[v];
    RC_EACH (e, *index, v) {
        const rc_link *link = &index->links[e];
        int32_t other = placement->site[link->other];
        if (link->rule < 0)
            continue;
        bool is_broken = link->side->is_conflict
                             ? other == site && site >= 0
                             : rc_side_charge(link->side, &index->sites, site, other).faults > 0;
        rc_mark_rule(placement->rules, (rc_rule){link->rule, v, link->other}, is_broken);
    }
    placement->work += 2.0 * (double)(index->start[v + 1] - index->start[v]);
}

void rc_place(rc_placement *placement, int32_t v, int32_t site) {
    int32_t from = placement->site[v];
    if (from == site)
        return;
    bool had_faults = count_in(placement, v, from, -1);
    bool has_faults = count_in(placement, v, site, 1);
    if (had_faults || has_faults)
        mark_rules(placement, v);
    placement->work += 30;
    if (placement->costs)
        update_tables(placement, v, from, site);
}

/* What must be added for a link of weight 1 whose vertices change places between two sites. If they go from
 * one to the other side by side, it must be taken off. */
static rc_charge exchange_charge(const rc_side *side, const rc_sites *sites, int32_t a, int32_t b) {
    rc_charge one_way = rc_side_charge(side, sites, a, b), other_way = rc_side_charge(side, sites, b, a);
    rc_charge at_a = rc_side_charge(side, sites, a, a), at_b = rc_side_charge(side, sites, b, b);
    return (rc_charge){one_way.cost + other_way.cost - at_a.cost - at_b.cost,
                       one_way.faults + other_way.faults - at_a.faults - at_b.faults};
}

/* For the instance's penalties that are not links. */
static double unlisted_among_movers(rc_placement *placement, const int32_t *movers, int32_t count) {
    const rc_pair_index *index = placement->index;
    const rc_instance *instance = index->problem->instance;
    double sum = 0;
    for (int32_t i = 1; (index->is_dense || index->is_product) && i < count; i++) {
        for (int32_t j = 0; j < i; j++) {
            int32_t v = movers[i], u = movers[j];
            double penalty = index->is_dense ? finite_or_zero(rc_matrix_row(instance, v)[u])
                                             : instance->scale * instance->weights[v] * instance->weights[u];
            sum += placement->site[u] == placement->site[v] ? penalty : -penalty;
        }
        placement->work += 3.0 * i;
    }
    return 2 * sum;
}

/* For the links between v and some other movers. */
static double links_to_movers(rc_placement *placement, int32_t v, const int32_t *others, int32_t count,
                              int32_t a, int32_t b) {
    const rc_pair_index *index = placement->index;
    const rc_link *end = index->links + index->start[v + 1];
    const rc_side *last_side = NULL;
    rc_charge sum = {0, 0}, exchange = {0, 0};
    for (int32_t i = 0; i < count; i++)
        for (const rc_link *link = rc_link_between(index, v, others[i]);
             link < end && link->other == others[i]; link++) {
            double sign = placement->site[others[i]] == placement->site[v] ? -1 : 1;
            if (link->side != last_side)
                exchange = exchange_charge(link->side, &index->sites, a, b);
            last_side = link->side;
            sum.cost += sign * link->weight * exchange.cost;
            if (exchange.faults)
                sum.faults += sign * rc_rule_weight(placement->rules, link->rule) * exchange.faults;
            placement->work += 20;
        }
    placement->work += (index->link_place ? 4.0 : 12.0) * count;
    return sum.cost + placement->rules->price * sum.faults;
}

double rc_price_among_movers(rc_placement *placement, const int32_t *movers, int32_t count, int32_t a,
                             int32_t b) {
    double price = unlisted_among_movers(placement, movers, count);
    for (int32_t i = 1; i < count; i++)
        price += links_to_movers(placement, movers[i], movers, i, a, b);
    return price;
}

/* All that a mover is bound to at the two sites moves with it. So its conflicts stay as they are, and its
 * `contact` with those sites is all inside the chain. */
double rc_price_of_chain(rc_placement *placement, const int32_t *movers, int32_t count, int32_t a,
                         int32_t b) {
    const rc_pair_index *index = placement->index;
    double half_exchange =
        index->main_side ? exchange_charge(index->main_side, &index->sites, a, b).cost / 2 : 0;
    double price = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t v = movers[i], own = placement->site[v], other = a + b - own;
        rc_charge there = rc_site_charge(placement, v, other);
        if (there.faults == INFINITY)
            return INFINITY;
        price += there.cost - rc_site_charge(placement, v, own).cost;
        if (half_exchange)
            price += half_exchange * (placement->contact[rc_cell(placement, v, other)] -
                                      placement->contact[rc_cell(placement, v, own)]);
        RC_DEBUG_ASSERT(!index->has_other_links[v]);
    }
    placement->work += 8.0 * count;
    return price + unlisted_among_movers(placement, movers, count);
}
