/* How the general state prices and makes a move. A move is priced by its pairs first, and only if it may
 * still pass are colors chosen and the class terms asked. */
#include "general.h"

#define LONGEST_JUMP 3 /* temperatures; a larger change says no more for a kind of move */
/* Of the worst rounding that is allowed for. With huge costs, the worst would pass poor colorings as perfect.
 */
#define USUAL_ROUNDING 1e-6

/* The totals must have been moved already. */
static void settle(rc_general *self, int32_t v, int32_t color) {
    rc_round *round = self->round;
    if (self->between)
        self->elsewhere.cost += rc_between_move(self->between, round->number, &round->placement.members, v,
                                                round->color[v], color);
    round->extra_cost += rc_extra_cost(self, v, color) - rc_extra_cost(self, v, round->color[v]);
    round->color[v] = color;
    rc_place(&round->placement, v, color < 0 ? -1 : self->costs->pairs.sites.of_color[color]);
}

double rc_general_recolor(rc_general *self, int32_t v, int32_t color) {
    double price = rc_totals_move(&self->round->totals, v, self->round->color[v], color);
    settle(self, v, color);
    return price;
}

void rc_general_keep_if_best(rc_general *self) {
    rc_state *state = &self->state;
    rc_charge now = rc_general_charge(self);
    if (now.faults)
        return;
    bool meets_target = now.cost <= self->costs->target + USUAL_ROUNDING * state->blur;
    state->keeps |= meets_target || state->recipe.hot;
    if (!rc_is_new_best(state, now.cost))
        return;
    state->is_done = meets_target;
    RC_COPY(state->best, self->colors, state->vertices);
}

double rc_note_move(rc_general *self, double price, rc_charge before) {
    rc_state *state = &self->state;
    rc_charge now = rc_general_charge(self);
    double temperature = state->temperature, rise = now.cost - before.cost;
    RC_DEBUG_ASSERT(before.faults || now.faults || self->guidance ||
                    fabs(rise - price) <=
                        1e-7 * (fabs(before.cost) + fabs(rise) + temperature + self->round->rules.price));
    double jump = RC_MIN(fabs(price) / temperature, LONGEST_JUMP);
    self->effect += jump * jump;
    if (now.faults == before.faults && price > 0 && rise > 0)
        state->uphill += RC_MIN(jump, 1);
    if (state->work >= state->next_keeping || now.cost <= self->costs->target)
        rc_general_keep_if_best(self);
    return price;
}

int32_t rc_cheapest_color_at(rc_general *self, int32_t v, int32_t from, int32_t site, double limit,
                             double *price) {
    const rc_lists *colors = &self->costs->pairs.sites.colors;
    rc_totals *totals = &self->round->totals;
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
        double own = rc_extra_cost(self, v, color);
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

double rc_try_alone(rc_general *self, int32_t v, int32_t site, int32_t color, double price, double limit) {
    int32_t from = self->round->color[v];
    double of_color;
    price -= rc_extra_cost(self, v, from);
    if (color < 0 && self->costs->pairs.extra_costs) {
        color = rc_cheapest_color_at(self, v, from, site, limit - price, &of_color);
        if (color < 0)
            return INFINITY;
    } else {
        color = color < 0 ? site : color;
        of_color = rc_extra_cost(self, v, color);
        of_color += rc_totals_price_move(&self->round->totals, v, from, color, limit - price - of_color);
        if (!(price + of_color < limit))
            return INFINITY;
    }
    rc_charge before = rc_general_charge(self);
    rc_general_recolor(self, v, color);
    return rc_note_move(self, price + of_color, before);
}

/* Whether the leaving of the movers could save this much, beyond their pairs. */
static bool may_save(rc_general *self, int32_t count, double needed) {
    rc_round *round = self->round;
    const int32_t *movers = self->movers;
    double rough = 0;
    for (int32_t i = 0; i < count && rough <= needed; i++)
        rough += rc_extra_cost(self, movers[i], round->color[movers[i]]) +
                 rc_totals_rough_saving(&round->totals, movers[i]);
    if (rough <= needed)
        return false;
    for (int32_t i = 0; i < count && needed >= 0; i++)
        needed -= rc_extra_cost(self, movers[i], round->color[movers[i]]) +
                  rc_totals_saving(&round->totals, movers[i], round->color[movers[i]]);
    return needed < 0;
}

/* For a vertex that is out of the totals. False if no color at the site costs less than `room`. */
static bool choose_color(rc_general *self, int32_t v, int32_t site, bool keeps_rank, double room,
                         int32_t *color) {
    const rc_sites *sites = &self->costs->pairs.sites;
    double price;
    *color = site;
    if (!self->costs->pairs.extra_costs)
        return true;
    int32_t rank = sites->rank[self->round->color[v]];
    if (keeps_rank && rank < rc_length(&sites->colors, site)) {
        *color = sites->colors.item[sites->colors.start[site] + rank];
        if (rc_extra_cost(self, v, *color) < INFINITY)
            return true;
    }
    *color = rc_cheapest_color_at(self, v, -1, site, room, &price);
    return *color >= 0;
}

/* Takes all the movers out of the totals, and puts each back at site a if it is at b, and otherwise at b. */
static double try_colors(rc_general *self, rc_trade trade, double price, double limit) {
    rc_round *round = self->round;
    rc_totals *totals = &round->totals;
    const int32_t *movers = self->movers;
    int32_t *new_colors = self->new_colors, count = trade.count, colored = 0;
    rc_charge before = rc_general_charge(self);
    double totals_before = totals->cost;
    for (int32_t i = 0; i < count; i++)
        price += rc_totals_move(totals, movers[i], round->color[movers[i]], -1) -
                 rc_extra_cost(self, movers[i], round->color[movers[i]]);
    for (; colored < count; colored++) {
        int32_t v = movers[colored], site = round->placement.site[v] == trade.b ? trade.a : trade.b;
        double room = totals->index->joining_may_gain ? INFINITY : limit - price;
        if (room <= 0 || !choose_color(self, v, site, trade.keeps_ranks, room, &new_colors[colored]))
            break;
        price +=
            rc_totals_move(totals, v, -1, new_colors[colored]) + rc_extra_cost(self, v, new_colors[colored]);
    }
    if (colored == count && price < limit) {
        for (int32_t i = 0; i < count; i++)
            settle(self, movers[i], new_colors[i]);
        return rc_note_move(self, price, before);
    }
    for (int32_t i = 0; i < count; i++)
        rc_totals_move(totals, movers[i], i < colored ? new_colors[i] : -1, round->color[movers[i]]);
    totals->cost = totals_before;
    return INFINITY;
}

/* The commonest trade needs no trial of the totals. */
static double try_swapping_colors(rc_general *self, int32_t v, int32_t u, double price, double limit) {
    int32_t a = self->round->color[v], b = self->round->color[u];
    price += rc_totals_price_swap(&self->round->totals, v, a, u, b, limit - price);
    if (price >= limit)
        return INFINITY;
    rc_charge before = rc_general_charge(self);
    rc_general_recolor(self, v, b);
    rc_general_recolor(self, u, a);
    return rc_note_move(self, price, before);
}

static bool has_quick_price(const rc_general *self, int32_t count) {
    const bool *has_other_links = self->costs->pairs.has_other_links;
    for (int32_t i = 0; has_other_links && i < count; i++)
        if (has_other_links[self->movers[i]])
            return false;
    return has_other_links && !self->guidance;
}

/* All but the class terms and the extra costs of colors. */
static double price_of_trade(rc_general *self, rc_trade trade) {
    rc_placement *placement = &self->round->placement;
    const int32_t *movers = self->movers;
    if (trade.is_whole_chains && has_quick_price(self, trade.count))
        return rc_price_of_chain(placement, movers, trade.count, trade.a, trade.b);
    double price = 0;
    for (int32_t i = 0; i < trade.count; i++)
        price += rc_price_of_step(self, movers[i], trade.a + trade.b - placement->site[movers[i]]);
    self->state.work += 10.0 * trade.count;
    if (price == INFINITY)
        return INFINITY;
    if (self->between)
        price += rc_between_among_movers(self->between, self->round->number, movers, trade.count, trade.a,
                                         trade.b);
    return self->costs->pairs.is_empty
               ? price
               : price + rc_price_among_movers(placement, movers, trade.count, trade.a, trade.b);
}

double rc_try_trade(rc_general *self, rc_trade trade) {
    const int32_t *movers = self->movers, *site = self->round->placement.site;
    assert(trade.a != trade.b && trade.count > 0 && trade.count <= RC_MOST_MOVERS);
    double limit = rc_general_limit(self), price = price_of_trade(self, trade);
    if (price == INFINITY || !may_save(self, trade.count, price - limit))
        return INFINITY;
    if (trade.count == 1)
        return rc_try_alone(self, movers[0], trade.a + trade.b - site[movers[0]], -1, price, limit);
    if (trade.count == 2 && !self->costs->pairs.extra_costs && site[movers[0]] != site[movers[1]])
        return try_swapping_colors(self, movers[0], movers[1], price, limit);
    return try_colors(self, trade, price, limit);
}

double rc_try_displacing(rc_general *self, int32_t v, int32_t u) {
    int32_t site = self->round->placement.site[u];
    double limit = rc_general_limit(self), price = rc_price_of_step(self, v, site);
    self->movers[0] = v;
    self->movers[1] = u;
    if (price == INFINITY || !may_save(self, 2, price - limit))
        return INFINITY;
    return try_colors(self, (rc_trade){2, site, .b = site}, price, limit);
}
