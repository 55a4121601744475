/* The general state's moves. Each sends some vertices to other sites. It is priced by its pairs first, and
 * only if it may still pass are colors chosen and the class terms asked. */
#include <assert.h>

#include "general.h"

#define LONGEST_JUMP 3 /* temperatures; a larger change says no more for a kind of move */
enum {
    PARTNERS_TRIED = 5,
    MOST_SCANNED_SITES = 256,
    QUICKLY_COPIED = 1000 /* vertices */
};

static double draw_limit(rc_general *self) {
    return self->state.temperature * self->draws[rc_below(&self->random, 2 * RC_DRAWS)];
}

static inline double surcharge_of(const rc_general *self, int32_t v, int32_t color) {
    const rc_pair_index *pairs = &self->costs->pairs;
    return pairs->surcharges && color >= 0
               ? pairs->surcharges[(size_t)v * (size_t)pairs->problem->colors + (size_t)color]
               : 0;
}

/* The totals must have been moved already. */
static void settle(rc_general *self, int32_t v, int32_t color) {
    self->surcharge += surcharge_of(self, v, color) - surcharge_of(self, v, self->color[v]);
    self->color[v] = color;
    rc_place(&self->placement, v, self->costs->pairs.site_of[color]);
}

void rc_general_recolor(rc_general *self, int32_t v, int32_t color) {
    rc_totals_move(&self->totals, v, self->color[v], color);
    settle(self, v, color);
}

void rc_general_keep_if_best(rc_general *self) {
    rc_state *state = &self->state;
    int32_t n = self->costs->pairs.n;
    if (rc_general_faults(self))
        return;
    bool meets_target = rc_general_cost(self) <= self->costs->target;
    state->keeps |= meets_target;
    if (!rc_is_new_best(state, rc_general_cost(self)))
        return;
    state->is_done = meets_target;
    RC_COPY(state->best, self->color, n);
    state->work += n / 16;
    self->next_keeping = state->work + 4.0 * RC_MAX(n - QUICKLY_COPIED, 0);
}

/* Makes the move in `steps`, whose colors are chosen. Returns its change. */
static double accept(rc_general *self, int32_t count, double change, bool are_totals_moved,
                     double cost_before, int32_t faults_before) {
    for (const rc_step *step = self->steps; step < self->steps + count; step++)
        (are_totals_moved ? settle : rc_general_recolor)(self, step->vertex, step->color);
    double temperature = self->state.temperature, rise = rc_general_cost(self) - cost_before;
    bool stays_valid = !faults_before && !rc_general_faults(self);
#ifdef RC_DEBUG
    double scale = fabs(cost_before) + fabs(rise) + temperature + self->placement.rule_price;
    assert(!stays_valid || fabs(rise - change) <= 1e-7 * scale);
#endif
    (void)stays_valid;
    double jump = RC_MIN(fabs(change) / temperature, LONGEST_JUMP);
    self->effect += jump * jump;
    self->worsening += rc_general_faults(self) == faults_before && RC_MIN(change, rise) > 1e-3 * temperature;
    if (self->state.work >= self->next_keeping || rc_general_cost(self) <= self->costs->target)
        rc_general_keep_if_best(self);
    return change;
}

static double accept_unmoved(rc_general *self, int32_t count, double change) {
    return accept(self, count, change, false, rc_general_cost(self), rc_general_faults(self));
}

int32_t rc_cheapest_color_at(rc_general *self, int32_t v, int32_t from, int32_t site, double limit,
                             double *price) {
    const rc_lists *colors = &self->costs->pairs.colors_of;
    rc_totals *totals = &self->totals;
    int32_t best = -1, own_color = from;
    double leaving = 0, least = -INFINITY;
    /* Without blocks, what v's leaving does is the same wherever it goes. */
    if (rc_length(colors, site) > 1 && !totals->index->has_blocks) {
        leaving = from < 0 ? 0 : rc_totals_price_move(totals, v, from, -1, INFINITY);
        least = totals->index->joining_may_gain ? least : leaving;
        from = -1;
    }
    *price = limit;
    RC_EACH (e, *colors, site) {
        int32_t color = colors->item[e];
        double own = surcharge_of(self, v, color);
        self->state.work += 3;
        if (own == INFINITY || own + least >= *price || color == own_color)
            continue;
        own += leaving;
        own += rc_totals_price_move(totals, v, from, color, *price - own);
        if (own < *price) {
            *price = own;
            best = color;
        }
        if (*price <= least)
            break;
    }
    return best;
}

/* `change` is that of the pairs. */
static double try_one(rc_general *self, int32_t v, int32_t site, double change, double limit) {
    double price;
    change -= surcharge_of(self, v, self->color[v]);
    int32_t color = rc_cheapest_color_at(self, v, self->color[v], site, limit - change, &price);
    self->steps[0] = (rc_step){v, site, color};
    return color < 0 ? INFINITY : accept_unmoved(self, 1, change + price);
}

/* The most that v's leaving can save, beyond its pairs. */
static double relief_of(rc_general *self, int32_t v) {
    return surcharge_of(self, v, self->color[v]) + rc_totals_relief(&self->totals, v, self->color[v]);
}

/* Whether the leaving of the vertices in `steps` could save this much, beyond their pairs. */
static bool may_save(rc_general *self, int32_t count, double needed) {
    double rough = 0;
    for (const rc_step *step = self->steps; step < self->steps + count && rough <= needed; step++)
        rough += surcharge_of(self, step->vertex, self->color[step->vertex]) +
                 rc_totals_rough_relief(&self->totals, step->vertex);
    if (rough <= needed)
        return false;
    for (const rc_step *step = self->steps; step < self->steps + count && needed >= 0; step++)
        needed -= relief_of(self, step->vertex);
    return needed < 0;
}

static inline double price_of_step(rc_general *self, int32_t v, int32_t site) {
    rc_placement *placement = &self->placement;
    return rc_site_price(placement, v, site) - rc_site_price(placement, v, placement->site[v]);
}

/* A vertex that v is linked to or shares a class term with; failing that, any. */
static int32_t draw_related(rc_general *self, int32_t v) {
    const rc_pair_index *pairs = &self->costs->pairs;
    int32_t links = (int32_t)(pairs->start[v + 1] - pairs->start[v]);
    const rc_class_index *classes = &self->costs->classes;
    uint64_t dice = rc_bits(&self->random);
    int32_t peer = links && dice & 1                     ? -1
                   : classes->has_attraction && dice & 6 ? rc_draw_companion(classes, &self->random, v)
                                                         : rc_draw_peer(classes, &self->random, v);
    if (peer >= 0)
        return peer;
    return links ? pairs->links[pairs->start[v] + rc_below(&self->random, links)].other
                 : rc_below(&self->random, pairs->n);
}

/* Among many sites, chance alone would seldom offer one that v has a reason to go to. */
static int32_t draw_site(rc_general *self, int32_t v) {
    const rc_pair_index *pairs = &self->costs->pairs;
    const int32_t *home = pairs->problem->home;
    uint64_t dice = rc_bits(&self->random);
    if (home && home[v] >= 0 && dice % 8 == 0)
        return pairs->site_of[home[v]];
    return dice % 8 > 5 ? self->placement.site[draw_related(self, v)] : rc_below(&self->random, pairs->sites);
}

/* Gives every site a limit, and tries the one that is furthest below its own. */
static double scan_sites(rc_general *self, int32_t v, double relief) {
    rc_placement *placement = &self->placement;
    int32_t sites = placement->index->sites, own = placement->site[v], best = -1;
    const double *costs = placement->costs + rc_cell(placement, v, 0),
                 *faults = placement->faults + rc_cell(placement, v, 0);
    const float *draws = self->draws + rc_below(&self->random, RC_DRAWS);
    double temperature = self->state.temperature, rule_price = placement->rule_price;
    double here = rc_site_price(placement, v, own), least = here + relief, scores[MOST_SCANNED_SITES];
    for (int32_t site = 0; site < sites; site++)
        scores[site] = costs[site] + rule_price * faults[site] - temperature * draws[site];
    for (int32_t site = 0; placement->weight && site < sites; site++)
        scores[site] += rc_product_cost(placement, v, site);
    scores[own] = INFINITY;
    for (int32_t site = 0; site < sites; site++)
        if (scores[site] < least)
            least = scores[best = site];
    self->state.work += 20 + 1.5 * sites;
    return best < 0
               ? INFINITY
               : try_one(self, v, best, rc_site_price(placement, v, best) - here, temperature * draws[best]);
}

static double try_move(rc_general *self, int32_t v, int32_t site) {
    const rc_pair_index *pairs = &self->costs->pairs;
    double relief = relief_of(self, v);
    if (site < 0 && relief < INFINITY && pairs->has_tables && pairs->sites <= MOST_SCANNED_SITES)
        return scan_sites(self, v, relief);
    site = site < 0 ? draw_site(self, v) : site;
    double limit = draw_limit(self),
           change = site == self->placement.site[v] ? INFINITY : price_of_step(self, v, site);
    return change < limit + relief ? try_one(self, v, site, change, limit) : INFINITY;
}

static double try_recoloring(rc_general *self, int32_t v) {
    const rc_lists *colors = &self->costs->pairs.colors_of;
    int32_t site = self->placement.site[v], from = self->color[v];
    int32_t color = colors->item[colors->start[site] + rc_below(&self->random, rc_length(colors, site))];
    double limit = draw_limit(self), change = surcharge_of(self, v, color) - surcharge_of(self, v, from);
    if (color == from || change == INFINITY)
        return INFINITY;
    change += rc_totals_price_move(&self->totals, v, from, color, limit - change);
    self->steps[0] = (rc_step){v, site, color};
    return change < limit ? accept_unmoved(self, 1, change) : INFINITY;
}

/* Takes all the vertices out of the totals, and puts each back where it costs least. */
static double try_choosing_colors(rc_general *self, int32_t count, double change, double limit,
                                  bool keeps_ranks) {
    const rc_pair_index *pairs = &self->costs->pairs;
    rc_totals *totals = &self->totals;
    rc_step *step, *end = self->steps + count;
    double cost_before = rc_general_cost(self), totals_before = totals->cost;
    int32_t faults_before = rc_general_faults(self);
    for (step = self->steps; step < end; step++)
        change += rc_totals_move(totals, step->vertex, self->color[step->vertex], -1) -
                  surcharge_of(self, step->vertex, self->color[step->vertex]);
    for (step = self->steps; step < end; step++) {
        int32_t v = step->vertex, rank = pairs->rank[self->color[v]];
        double price, room = totals->index->joining_may_gain ? INFINITY : limit - change;
        step->color = keeps_ranks && rank < rc_length(&pairs->colors_of, step->site)
                          ? pairs->colors_of.item[pairs->colors_of.start[step->site] + rank]
                          : -1;
        if (step->color < 0 || surcharge_of(self, v, step->color) == INFINITY)
            step->color = rc_cheapest_color_at(self, v, -1, step->site, room, &price);
        if (step->color < 0)
            break;
        change += rc_totals_move(totals, v, -1, step->color) + surcharge_of(self, v, step->color);
    }
    if (step == end && change < limit)
        return accept(self, count, change, true, cost_before, faults_before);
    for (rc_step *undone = self->steps; undone < end; undone++)
        rc_totals_move(totals, undone->vertex, undone < step ? undone->color : -1,
                       self->color[undone->vertex]);
    totals->cost = totals_before;
    return INFINITY;
}

/* Tries the move in `steps`. `change` is the sum of the prices of its steps, each taken alone. */
static double try_steps(rc_general *self, int32_t count, double change, double limit, bool keeps_ranks) {
    rc_step *steps = self->steps;
    if (change == INFINITY)
        return INFINITY;
    for (int32_t i = 1; i < count; i++)
        for (int32_t j = 0; j < i; j++)
            change += rc_price_of_moving_together(&self->placement, steps[i].vertex, steps[i].site,
                                                  steps[j].vertex, steps[j].site);
    if (!may_save(self, count, change - limit))
        return INFINITY;
    int32_t v = steps[0].vertex, u = steps[1].vertex;
    if (count > 2 || self->costs->pairs.surcharges || steps[0].site != self->color[u] ||
        steps[1].site != self->color[v])
        return try_choosing_colors(self, count, change, limit, keeps_ranks);
    steps[0].color = self->color[u];
    steps[1].color = self->color[v];
    change += rc_totals_price_swap(&self->totals, v, self->color[v], u, self->color[u]);
    return change < limit ? accept_unmoved(self, 2, change) : INFINITY;
}

/* v goes to u's site. Then u goes to v's, unless it `stays` and only changes color. */
static double try_two(rc_general *self, int32_t v, int32_t u, bool stays) {
    const int32_t *site = self->placement.site;
    if (u < 0 || self->color[u] == self->color[v])
        return INFINITY;
    self->steps[0] = (rc_step){v, site[u], -1};
    self->steps[1] = (rc_step){u, stays ? site[u] : site[v], -1};
    double change = price_of_step(self, v, site[u]) + (stays ? 0 : price_of_step(self, u, site[v]));
    return try_steps(self, 2, change, draw_limit(self), false);
}

/* A vertex of the site to take v's place: of its stratum, if one is soon found. Never `spared`. */
static int32_t draw_partner(rc_general *self, int32_t v, int32_t site, int32_t spared) {
    const int32_t *stratum = self->costs->strata.first;
    for (int32_t i = 1;; i++) {
        int32_t u = rc_next_member(&self->placement, site);
        if (u < 0 || (u != spared && stratum[u] == stratum[v]) || i == PARTNERS_TRIED)
            return u == spared ? -1 : u;
    }
}

/* Whether the chain would fail even if its vertices had no links among themselves but the rules it mends. */
static bool is_hopeless(rc_general *self, int32_t count, double limit) {
    const rc_placement *placement = &self->placement;
    if (!placement->costs || !placement->index->chains_only_lose)
        return false;
    double change = 0;
    for (const rc_step *step = self->steps; step < self->steps + count; step++) {
        size_t here = rc_cell(placement, step->vertex, placement->site[step->vertex]);
        change += placement->costs[rc_cell(placement, step->vertex, step->site)] - placement->costs[here] -
                  placement->rule_price * placement->faults[here];
    }
    self->state.work += 10.0 * count;
    return !may_save(self, count, change - limit);
}

double rc_try_many(rc_general *self, int32_t count, bool keeps_ranks) {
    double limit = draw_limit(self), change = 0;
    if (is_hopeless(self, count, limit))
        return INFINITY;
    for (const rc_step *step = self->steps; step < self->steps + count; step++)
        change += price_of_step(self, step->vertex, step->site);
    self->state.work += 6.0 * count;
    if (count == 1)
        return change < INFINITY ? try_one(self, self->steps->vertex, self->steps->site, change, limit)
                                 : INFINITY;
    return try_steps(self, count, change, limit, keeps_ranks);
}

/* Friends who have found each other can only move as one. */
static double try_pairs(rc_general *self, int32_t v) {
    const int32_t *site = self->placement.site;
    int32_t mate = -1;
    for (int32_t i = 0; i < PARTNERS_TRIED && (mate < 0 || site[mate] != site[v]);
         i++, self->state.work += 15)
        mate = rc_draw_companion(&self->costs->classes, &self->random, v);
    int32_t guide = rc_bits(&self->random) & 1 ? draw_related(self, v)
                                               : rc_draw_from_stratum(&self->costs->strata, &self->random, v);
    if (mate < 0 || site[mate] != site[v] || site[guide] == site[v])
        return INFINITY;
    int32_t first = draw_partner(self, v, site[guide], -1),
            second = draw_partner(self, mate, site[guide], first);
    if (first < 0 || second < 0)
        return INFINITY;
    self->steps[0] = (rc_step){v, site[guide], -1};
    self->steps[1] = (rc_step){mate, site[guide], -1};
    self->steps[2] = (rc_step){first, site[v], -1};
    self->steps[3] = (rc_step){second, site[v], -1};
    return rc_try_many(self, 4, true);
}

double rc_try_general_move(rc_general *self, rc_move_kind kind, int32_t v, int32_t site) {
    rc_placement *placement = &self->placement;
    self->state.work += 60;
    if (kind == RC_MOVE)
        return try_move(self, v, site);
    if (kind == RC_RECOLOR)
        return try_recoloring(self, v);
    if (kind == RC_SWAP_WITH_PEER && site < 0)
        return try_two(self, v, draw_related(self, v), false);
    if (kind == RC_SWAP_IN_STRATUM)
        return try_two(self, v, rc_draw_from_stratum(&self->costs->strata, &self->random, v), false);
    if (kind == RC_SWAP_PAIRS)
        return try_pairs(self, v);
    if (kind == RC_SWAP_TO_JOIN && site < 0) {
        int32_t related = draw_related(self, v);
        return try_two(self, v, draw_partner(self, v, placement->site[related], related), false);
    }
    site = site < 0 ? rc_below(&self->random, placement->index->sites) : site;
    if (kind == RC_KEMPE_CHAIN)
        return rc_try_general_chain(self, v, site);
    if (kind == RC_SWAP_SITES)
        return rc_try_swapping_sites(self, placement->site[v], site);
    return try_two(self, v, rc_next_member(placement, site), kind == RC_DISPLACE);
}
