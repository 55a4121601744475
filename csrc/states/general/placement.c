#include "placement.h"

#include "../../base/bitset.h"
#include "../../base/inline.h"
#include "../../base/vectors.h"

void rc_placement_init(rc_placement *placement, rc_arena *arena, const rc_pair_index *index) {
    size_t cells = (size_t)index->n * (size_t)index->stride;
    int32_t sides = 2 * index->problem->terms.pair_count;
    *placement = (rc_placement){.index = index, .rules = rc_rules_new(arena, index->rule_count)};
    placement->site = RC_NEW(arena, int32_t, index->n);
    placement->next = RC_NEW(arena, int32_t, index->n);
    placement->previous = RC_NEW(arena, int32_t, index->n);
    placement->member = RC_NEW(arena, int32_t, index->sites);
    placement->members = RC_NEW(arena, uint64_t, index->words * (size_t)index->sites);
    placement->weight = index->is_product ? RC_NEW(arena, double, index->sites) : NULL;
    if (!index->has_tables)
        return;
    placement->costs = RC_NEW(arena, double, cells);
    placement->faults = RC_NEW(arena, double, cells);
    placement->changes = RC_NEW(arena, rc_row_change, sides);
    for (int32_t i = 0; !arena->failed && i < sides; i++)
        placement->changes[i].costs =
            index->sides[i].costs ? RC_NEW(arena, double, index->stride) : NULL;
#ifdef RC_AVX2
    placement->uses_avx2 = rc_has_avx2();
#endif
}

void rc_placement_clear(rc_placement *placement) {
    const rc_pair_index *index = placement->index;
    size_t cells = placement->costs ? (size_t)index->n * (size_t)index->stride : 0;
    for (size_t cell = 0; cell < cells; cell++) {
        bool is_barred = index->site_costs[cell] == INFINITY;
        placement->costs[cell] = is_barred ? 0 : index->site_costs[cell];
        placement->faults[cell] = is_barred ? INFINITY : 0;
    }
    for (int32_t v = 0; v < index->n; v++)
        placement->site[v] = -1;
    for (int32_t site = 0; site < index->sites; site++)
        placement->member[site] = -1;
    RC_ZERO(placement->members, index->words * (size_t)index->sites);
    if (placement->weight)
        RC_ZERO(placement->weight, index->sites);
    rc_rules_clear(&placement->rules);
    placement->cost = 0;
    placement->work += 2.0 * (double)cells + index->n + index->sites;
}

double rc_add_up_site_cost(rc_placement *placement, int32_t v, int32_t site, double *faults) {
    const rc_pair_index *index = placement->index;
    const rc_problem *problem = index->problem;
    double cost = rc_vertex_cost(index, v, site);
    *faults = cost == INFINITY ? INFINITY : 0;
    placement->work += 15 + (problem->color_costs.start ? rc_length(&problem->color_costs, v) : 0);
    if (cost == INFINITY)
        return 0;
    RC_EACH (e, *index, v) {
        const rc_link *link = &index->links[e];
        int32_t other = placement->site[link->other];
        double own = other < 0 ? 0 : rc_link_cost(index, link, site, other);
        if (own == INFINITY)
            *faults +=
                rc_rule_weight(&placement->rules, link->rule) * rc_link_severity(index, link, site, other);
        else
            cost += own;
        placement->work += 4;
    }
    for (int32_t first = placement->member[site], u = first; index->is_dense && u >= 0;) {
        double penalty = rc_matrix_row(problem->instance, v)[u];
        cost += penalty < INFINITY ? penalty : 0;
        u = placement->next[u] == first ? -1 : placement->next[u];
        placement->work += 5;
    }
    return cost;
}

/* Adds `weight` at each site where the other end of a link would break it, with this end at `site`. */
static inline void add_faults(rc_placement *placement, const rc_link *link, int32_t site, double weight) {
    const rc_pair_index *index = placement->index;
    double *faults = placement->faults + rc_cell(placement, link->other, 0);
    const rc_side *side = link->side == RC_SAME_COLOR ? NULL : &index->sides[link->side];
    if (!side || side->only_conflicts) {
        faults[site] += weight;
    } else if (side->costs) {
        RC_EACH (e, side->barred, site)
            faults[side->barred.item[e]] += weight;
        placement->work += rc_length(&side->barred, site);
    } else if (side->term->shape == RC_APART && !side->term->blocks.of) {
        int32_t reach = rc_reach_of(side->term, link);
        for (int32_t other = RC_MAX(site - reach + 1, 0); other < RC_MIN(site + reach, index->sites); other++)
            faults[other] += weight * rc_distance_severity(reach, RC_MAX(other - site, site - other));
        placement->work += 4 + 2 * reach;
    } else {
        for (int32_t other = 0; other < index->sites; other++)
            if (rc_link_cost(index, link, site, other) == INFINITY)
                faults[other] += weight * rc_link_severity(index, link, site, other);
        placement->work += 3.0 * index->sites;
    }
}

static const rc_row_change *row_change(rc_placement *placement, int32_t number, int32_t from, int32_t to) {
    rc_row_change *change = &placement->changes[number];
    if (change->move == placement->moves)
        return change;
    const rc_side *side = &placement->index->sides[number];
    int32_t stride = placement->index->stride, ends[] = {from < 0 ? to : from, to};
    const double *before = side->costs + (size_t)ends[0] * (size_t)stride,
                 *after = side->costs + (size_t)to * (size_t)stride;
    for (int32_t site = 0; site < stride; site++)
        change->costs[site] = after[site] - (from < 0 ? 0 : before[site]);
    for (int i = 0; i < 2; i++) {
        change->first[i] = side->first[ends[i]] / 4 * 4;
        change->end[i] = (side->end[ends[i]] + 3) / 4 * 4;
    }
    if (change->first[0] <= change->end[1] && change->first[1] <= change->end[0]) {
        change->first[0] = RC_MIN(change->first[0], change->first[1]);
        change->end[0] = RC_MAX(change->end[0], change->end[1]);
        change->first[1] = change->end[1] = 0;
    }
    change->move = placement->moves;
    placement->work += 20 + 0.8 * stride;
    return change;
}

static inline bool is_broken(const rc_placement *placement, const rc_link *link, int32_t site) {
    int32_t other = placement->site[link->other];
    if (link->side == RC_SAME_COLOR || placement->index->sides[link->side].only_conflicts)
        return other == site;
    return other >= 0 && rc_link_cost(placement->index, link, site, other) == INFINITY;
}

static RC_INLINE void update_rows(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    const rc_pair_index *index = placement->index;
    int64_t cells = 0;
    RC_EACH (e, *index, v) {
        const rc_link *link = &index->links[e];
        double *costs = placement->costs + rc_cell(placement, link->other, 0), weight = link->weight;
        if (link->rule >= 0) {
            double rule_weight =
                placement->rules.raised_count ? rc_rule_weight(&placement->rules, link->rule) : 1;
            if (from >= 0)
                add_faults(placement, link, from, -rule_weight);
            add_faults(placement, link, to, rule_weight);
        }
        if (link->side == RC_SAME_COLOR && link->rule < 0) {
            costs[from < 0 ? to : from] -= from < 0 ? 0 : weight;
            costs[to] += weight;
        } else if (link->side != RC_SAME_COLOR && index->sides[link->side].costs && !index->rules_only) {
            const rc_row_change *change = row_change(placement, link->side, from, to);
            for (int i = 0; i < 2; i++) {
                /* Four at a time, which every compiler turns into vectors. */
                for (int32_t site = change->first[i], end = change->end[i]; site < end; site += 4) {
                    double *cell = costs + site;
                    const double *by = change->costs + site;
                    double sums[] = {cell[0] + weight * by[0], cell[1] + weight * by[1],
                                     cell[2] + weight * by[2], cell[3] + weight * by[3]};
                    memcpy(cell, sums, sizeof sums);
                }
                cells += change->end[i] - change->first[i];
            }
        }
    }
    placement->work += 0.3 * (double)cells + 9.0 * (double)(index->start[v + 1] - index->start[v]);
}

#ifdef RC_AVX2
RC_AVX2 static void update_rows_with_avx2(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    update_rows(placement, v, from, to);
}
#endif

static void update_tables(rc_placement *placement, int32_t v, int32_t from, int32_t to) {
    const rc_pair_index *index = placement->index;
#ifdef RC_AVX2
    if (placement->uses_avx2)
        update_rows_with_avx2(placement, v, from, to);
    else
#endif
        update_rows(placement, v, from, to);
    if (!index->is_dense)
        return;
    const double *penalties = rc_matrix_row(index->problem->instance, v);
    for (int32_t u = 0; u < index->n; u++) {
        double penalty = penalties[u] < INFINITY ? penalties[u] : 0,
               *costs = placement->costs + rc_cell(placement, u, 0);
        costs[from < 0 ? to : from] -= from < 0 ? 0 : penalty;
        costs[to] += penalty;
    }
    placement->work += 1.5 * index->n;
}

/* Counts v into its site, or with a sign of -1 out of it. Says whether it breaks a rule there. */
static bool count_in(rc_placement *placement, int32_t v, int32_t site, int sign) {
    const rc_pair_index *index = placement->index;
    double faults, cost = placement->costs ? placement->costs[rc_cell(placement, v, site)]
                                           : rc_add_up_site_cost(placement, v, site, &faults);
    faults = placement->costs ? placement->faults[rc_cell(placement, v, site)] : faults;
    placement->cost += sign * (cost + (placement->weight ? rc_product_cost(placement, v, site) : 0));
    if (placement->weight)
        placement->weight[site] += sign * index->problem->instance->weights[v];
    if (index->words)
        rc_flip(placement->members + index->words * (size_t)site, v);
    int32_t *next = placement->next, *previous = placement->previous, *member = &placement->member[site];
    if (sign < 0) {
        next[previous[v]] = next[v];
        previous[next[v]] = previous[v];
        *member = next[v] == v ? -1 : next[v];
    } else {
        previous[v] = *member < 0 ? v : *member;
        next[v] = *member < 0 ? v : next[*member];
        *member = next[previous[v]] = previous[next[v]] = v;
    }
    placement->site[v] = sign < 0 ? -1 : site;
    return faults > 0;
}

void rc_place(rc_placement *placement, int32_t v, int32_t site) {
    const rc_pair_index *index = placement->index;
    int32_t from = placement->site[v];
    if (from == site)
        return;
    bool had_faults = from >= 0 && count_in(placement, v, from, -1);
    if (count_in(placement, v, site, 1) || had_faults) {
        RC_EACH (e, *index, v) {
            const rc_link *link = &index->links[e];
            if (link->rule >= 0)
                rc_mark_rule(&placement->rules, (rc_rule){link->rule, v, link->other},
                             is_broken(placement, link, site));
        }
        placement->work += 3.0 * (double)(index->start[v + 1] - index->start[v]);
    }
    placement->moves++;
    placement->work += 30;
    if (placement->costs)
        update_tables(placement, v, from, site);
}

/* The first of v's links to u, or the place where it would be. */
static const rc_link *first_link(const rc_pair_index *index, int32_t v, int32_t u) {
    const rc_link *first = index->links + index->start[v];
    for (int64_t count = index->start[v + 1] - index->start[v]; count > 0;) {
        int64_t half = count / 2;
        bool is_later = first[half].other < u;
        first += is_later ? count - half : 0;
        count = half;
    }
    return first;
}

void rc_placement_reweigh(rc_placement *placement, rc_rule rule, double change) {
    int32_t ends[] = {rule.a, rule.b};
    for (int i = 0; placement->faults && i < 2; i++) {
        const rc_link *link = first_link(placement->index, ends[i], ends[!i]);
        while (link->rule != rule.id)
            link++;
        add_faults(placement, link, placement->site[ends[i]], change);
    }
    placement->work += 50;
}

double rc_price_of_moving_together(rc_placement *placement, int32_t v, int32_t v_to, int32_t u,
                                   int32_t u_to) {
    const rc_pair_index *index = placement->index;
    const rc_instance *instance = index->problem->instance;
    /* Each move was priced with the other vertex staying. So those two cases go, and two others come. */
    int32_t of_v[] = {v_to, placement->site[v], v_to, placement->site[v]};
    int32_t of_u[] = {u_to, placement->site[u], placement->site[u], u_to};
    double price = 0;
    if (index->is_dense || index->is_product) {
        double penalty = index->is_dense ? rc_matrix_row(instance, v)[u]
                                         : instance->scale * instance->weights[v] * instance->weights[u];
        int shared =
            (of_v[0] == of_u[0]) + (of_v[1] == of_u[1]) - (of_v[2] == of_u[2]) - (of_v[3] == of_u[3]);
        price = penalty < INFINITY ? penalty * shared : 0;
    }
    placement->work += 8;
    if (index->words && !rc_has(index->linked + index->words * (size_t)v, u))
        return price;
    const rc_link *end = index->links + index->start[v + 1];
    for (const rc_link *link = first_link(index, v, u); link < end && link->other == u; link++) {
        double costs = 0, faults = 0;
        for (int i = 0; i < 4; i++) {
            double cost = rc_link_cost(index, link, of_v[i], of_u[i]), sign = i < 2 ? 1 : -1;
            faults += cost == INFINITY ? sign * rc_link_severity(index, link, of_v[i], of_u[i]) : 0;
            costs += cost == INFINITY ? 0 : sign * cost;
        }
        price +=
            costs +
            (faults ? faults * placement->rule_price * rc_rule_weight(&placement->rules, link->rule) : 0);
        placement->work += 70;
    }
    return price;
}
