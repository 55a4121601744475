/* Which vertices the general state tries to move, and where to. */
#include "general.h"

enum { PARTNERS_TRIED = 5, STRAYS_SOUGHT = 64, MOST_SCANNED_SITES = 256 };

bool rc_move_applies(const rc_general *self, rc_move_kind kind) {
    const rc_general_costs *costs = self->costs;
    const rc_pair_index *pairs = &costs->pairs;
    const rc_class_index *classes = &costs->classes;
    bool has_costs = !pairs->rules_only;
    if (self->state.recipe.keeps_meetings && kind != RC_SWAP_SITES)
        return kind == RC_SWAP_THROUGHOUT;
    switch (kind) {
    case RC_RECOLOR:
    case RC_DISPLACE:
        return pairs->extra_costs;
    case RC_SWAP:
        return has_costs || classes->term_count;
    case RC_SWAP_TO_JOIN:
        return (classes->joining_may_gain && pairs->problem->terms.class_count) ||
               (pairs->problem->instance->gains && classes->term_count);
    case RC_SWAP_IN_STRATUM: /* where the strata are many, swaps must go between them */
        return has_costs && costs->strata.count > 1 && 2 * costs->strata.count <= pairs->n;
    case RC_SWAP_FOR_SEVERAL:
        return costs->sizes_differ && !pairs->extra_costs;
    case RC_SWAP_PAIRS:
        return has_costs && classes->has_attraction;
    case RC_SWAP_STRAYS:
        return has_costs && (pairs->problem->home || (costs->job && costs->job->move_costs));
    case RC_KEMPE_CHAINS:
        return pairs->bound_to.start[pairs->n] && (has_costs || classes->term_count);
    case RC_SWAP_SITES:
        return has_costs && 2 * pairs->n <= RC_MOST_MOVERS * (double)pairs->sites.count &&
               (rc_colors_differ(pairs->problem) || (costs->job && costs->job->move_costs));
    case RC_SWAP_THROUGHOUT:
        return costs->rounds > 1 && (pairs->start[pairs->n] || pairs->problem->terms.class_count);
    case RC_SWAP_TURNS:
        return costs->rounds > 1 && costs->job->turns;
    default:
        return true;
    }
}

/* A vertex that v is linked to or shares a class term with; failing that, any. */
static int32_t draw_related(rc_general *self, int32_t v) {
    const rc_pair_index *pairs = &self->costs->pairs;
    const rc_class_index *classes = &self->costs->classes;
    int32_t links = (int32_t)(pairs->start[v + 1] - pairs->start[v]), related = -1;
    if (!links || rc_below(&self->random, 2)) {
        bool wants_companion = classes->has_attraction && rc_below(&self->random, 4);
        related = wants_companion ? rc_draw_companion(classes, &self->random, v)
                                  : rc_draw_peer(classes, &self->random, v);
    }
    if (related >= 0)
        return related;
    return links ? pairs->links[pairs->start[v] + rc_below(&self->random, links)].other
                 : rc_below(&self->random, pairs->n);
}

/* The site that v pays for having left, or -1. */
static int32_t missed_site(const rc_general *self, int32_t v) {
    const rc_pair_index *pairs = &self->costs->pairs;
    int32_t home = pairs->problem->home ? pairs->problem->home[v] : -1;
    if (self->between)
        home = rc_home_in_round(self->between, self->round->number, v);
    return home < 0 || home == self->round->color[v] ? -1 : pairs->sites.of_color[home];
}

/* Among many sites, chance alone would seldom offer one that v has a reason to go to. */
static int32_t draw_site(rc_general *self, int32_t v) {
    const rc_pair_index *pairs = &self->costs->pairs;
    int32_t dice = rc_below(&self->random, 8);
    if (dice < 2 && missed_site(self, v) >= 0)
        return missed_site(self, v);
    if (dice == 2 && !pairs->has_tables)
        return self->round->placement.site[draw_related(self, v)];
    if (self->between && self->costs->job->turns) /* site -1 is for sitting out */
        return rc_below(&self->random, pairs->sites.count + 1) - 1;
    return rc_below(&self->random, pairs->sites.count);
}

/* Gives every site a limit, and tries the one that is furthest below its own. */
static double scan_sites(rc_general *self, int32_t v, double saving) {
    rc_placement *placement = &self->round->placement;
    int32_t sites = placement->index->sites.count, own = placement->site[v], best = -1;
    size_t row = rc_cell(placement, v, 0);
    const double *costs = placement->costs + row, *faults = placement->faults + row;
    const float *draws = self->draws + rc_below(&self->random, RC_DRAWS);
    double temperature = self->state.temperature, rule_price = placement->rules->price;
    double scores[MOST_SCANNED_SITES];
    for (int32_t site = 0; site < sites; site++)
        scores[site] = costs[site] + rule_price * faults[site] - temperature * draws[site];
    for (int32_t site = 0; placement->weight && site < sites; site++)
        scores[site] += rc_product_cost(placement, v, site);
    for (int32_t site = 0; self->guidance && site < sites; site++)
        scores[site] += self->guidance * self->costs->reduced_costs[row + (size_t)site];
    double least = scores[own] + temperature * draws[own] + saving;
    scores[own] = INFINITY;
    for (int32_t site = 0; site < sites; site++)
        if (scores[site] < least) {
            least = scores[site];
            best = site;
        }
    self->state.work += 10 + 1.2 * sites;
    if (best < 0)
        return INFINITY;
    double price = rc_price_of_step(self, v, best);
    return rc_try_alone(self, v, best, -1, price, temperature * draws[best]);
}

static double try_move(rc_general *self, int32_t v, int32_t site) {
    const rc_pair_index *pairs = &self->costs->pairs;
    int32_t color = self->round->color[v];
    double saving = rc_extra_cost(self, v, color) + rc_totals_saving(&self->round->totals, v, color);
    if (site < 0 && saving < INFINITY && pairs->has_tables && pairs->sites.count <= MOST_SCANNED_SITES)
        return scan_sites(self, v, saving);
    site = site < 0 ? draw_site(self, v) : site;
    if (site == self->round->placement.site[v])
        return INFINITY;
    double limit = rc_general_limit(self), price = rc_price_of_step(self, v, site);
    return price < limit + saving ? rc_try_alone(self, v, site, -1, price, limit) : INFINITY;
}

static double try_recoloring(rc_general *self, int32_t v) {
    const rc_lists *colors = &self->costs->pairs.sites.colors;
    int32_t site = self->round->placement.site[v];
    int32_t color = colors->item[colors->start[site] + rc_below(&self->random, rc_length(colors, site))];
    if (color == self->round->color[v])
        return INFINITY;
    return rc_try_alone(self, v, site, color, 0, rc_general_limit(self));
}

/* u may be -1, for nobody. Two vertices of one site can still trade their colors there. */
static double try_swap(rc_general *self, int32_t v, int32_t u) {
    const int32_t *site = self->round->placement.site;
    if (u < 0 || self->round->color[u] == self->round->color[v])
        return INFINITY;
    if (site[u] == site[v])
        return rc_try_displacing(self, v, u);
    self->movers[0] = v;
    self->movers[1] = u;
    return rc_try_trade(self, (rc_trade){2, site[v], .b = site[u]});
}

/* Each member in turn, or -1. */
static int32_t member_of(rc_general *self, int32_t site) {
    if (site < 0)
        return rc_next_absent(self, self->round);
    return rc_member_in_turn(&self->round->placement.members, site);
}

/* A vertex of the site to take v's place: of its stratum, if one is soon found. Never `spared`. */
static int32_t draw_partner(rc_general *self, int32_t v, int32_t site, int32_t spared) {
    const int32_t *stratum = self->costs->strata.first;
    int32_t u = member_of(self, site);
    for (int32_t i = 1; i < PARTNERS_TRIED && u >= 0 && (u == spared || stratum[u] != stratum[v]); i++)
        u = member_of(self, site);
    return u == spared ? -1 : u;
}

static double try_joining(rc_general *self, int32_t v, int32_t related) {
    return try_swap(self, v, draw_partner(self, v, self->round->placement.site[related], related));
}

/* The stray v changes places with one of its old classmates, and if it can with another stray. */
static double try_going_home(rc_general *self, int32_t v) {
    int32_t home = missed_site(self, v), u = member_of(self, home);
    for (int32_t i = 0; u >= 0 && missed_site(self, u) < 0 && i < STRAYS_SOUGHT; i++) {
        u = member_of(self, home);
        self->state.work += 3;
    }
    return try_swap(self, v, u);
}

/* A repair lies among the few vertices that have moved and those tied to them, which chance alone would
 * seldom pick. */
static double try_swapping_stray(rc_general *self, int32_t v) {
    int32_t n = self->costs->pairs.n;
    for (int32_t i = 0; missed_site(self, v) < 0; i++) {
        if (i == STRAYS_SOUGHT)
            return try_swap(self, v, rc_below(&self->random, n));
        v = rc_below(&self->random, n);
        self->state.work += 3;
    }
    /* A strong pull home suits cheap moves, and a weak one long repairs, so each run has its own. */
    double trait = self->state.recipe.traits[0];
    if (rc_uniform(&self->random) < RC_LEAST_HOMING + RC_HOMING_RANGE * trait * trait * trait)
        return try_going_home(self, v);
    int32_t percent = rc_below(&self->random, 100);
    if (percent < 30)
        return try_swap(self, v, rc_below(&self->random, n));
    int32_t related = draw_related(self, v);
    if (percent < 50)
        return try_joining(self, v, related);
    if (percent < 70)
        return try_joining(self, related, v);
    return try_swap(self, related, rc_below(&self->random, n));
}

static double try_swap_for_several(rc_general *self, int32_t v, int32_t site) {
    const double *size = self->costs->pairs.problem->size;
    int32_t count = 1, own = self->round->placement.site[v], first = member_of(self, site);
    double missing = size[v];
    self->movers[0] = v;
    for (int32_t u = first; u >= 0 && missing > 0 && count < RC_MOST_MOVERS;) {
        self->movers[count++] = u;
        missing -= size[u];
        u = member_of(self, site);
        if (u == first)
            break;
    }
    return site == own || count < 3 ? INFINITY : rc_try_trade(self, (rc_trade){count, own, .b = site});
}

/* Friends who have found each other can only move as one. */
static double try_pairs(rc_general *self, int32_t v) {
    const int32_t *site = self->round->placement.site;
    int32_t mate = -1;
    for (int32_t i = 0; i < PARTNERS_TRIED && (mate < 0 || site[mate] != site[v]); i++) {
        mate = rc_draw_companion(&self->costs->classes, &self->random, v);
        self->state.work += 15;
    }
    int32_t guide = rc_below(&self->random, 2) ? draw_related(self, v)
                                               : rc_draw_from_stratum(&self->costs->strata, &self->random, v);
    if (mate < 0 || site[mate] != site[v] || site[guide] == site[v])
        return INFINITY;
    int32_t first = draw_partner(self, v, site[guide], -1);
    int32_t second = draw_partner(self, mate, site[guide], first);
    if (first < 0 || second < 0)
        return INFINITY;
    RC_COPY(self->movers, ((int32_t[]){v, mate, first, second}), 4);
    return rc_try_trade(self, (rc_trade){4, site[v], site[guide], .keeps_ranks = true});
}

/* Tries v's chain and then, unless `only_one`, each other chain of the two sites. Drawing a vertex for each
 * would spend most of the time on the one large chain, which seldom moves. */
static double try_chains(rc_general *self, int32_t v, int32_t site, bool only_one) {
    rc_kempe *kempe = &self->round->kempe;
    int32_t own = self->round->placement.site[v];
    double least = INFINITY;
    if (own < 0 || site < 0 || site == own)
        return INFINITY;
    rc_kempe_open(kempe, own, site, self->round->placement.member_bits);
    for (int32_t root = v; root >= 0; root = only_one ? -1 : rc_kempe_unchained(kempe)) {
        int32_t length = rc_kempe_grow(kempe, root, kempe->words ? INT32_MAX : RC_MOST_MOVERS);
        if (length == 1 || length > RC_MOST_MOVERS)
            continue;
        RC_COPY(self->movers, kempe->chain, length);
        rc_trade trade = {length, own, site, rc_below(&self->random, 2), .is_whole_chains = true};
        least = fmin(least, rc_try_trade(self, trade));
    }
    self->state.work += kempe->work;
    kempe->work = 0;
    return least;
}

static double try_swapping_sites(rc_general *self, int32_t a, int32_t b) {
    int32_t count = 0, sites[] = {a, b};
    if (a == b || a < 0 || b < 0)
        return INFINITY;
    for (int i = 0; i < 2; i++)
        RC_EACH_MEMBER (v, self->round->placement.members, sites[i]) {
            self->state.work += 3;
            if (count == RC_MOST_MOVERS)
                return INFINITY;
            self->movers[count++] = v;
        }
    return rc_try_trade(self, (rc_trade){count, a, b, .keeps_ranks = true, .is_whole_chains = true});
}

double rc_try_general_move(rc_general *self, rc_move_kind kind, int32_t v, int32_t site) {
    bool is_aimed = site >= 0;
    self->state.work += 30;
    if (kind == RC_MOVE)
        return try_move(self, v, site);
    if (kind == RC_RECOLOR)
        return try_recoloring(self, v);
    if (kind == RC_SWAP_TO_JOIN && !is_aimed)
        return try_joining(self, v, draw_related(self, v));
    if (kind == RC_SWAP_IN_STRATUM)
        return try_swap(self, v, rc_draw_from_stratum(&self->costs->strata, &self->random, v));
    if (kind == RC_SWAP_PAIRS)
        return try_pairs(self, v);
    if (kind == RC_SWAP_STRAYS)
        return try_swapping_stray(self, v);
    if (kind == RC_SWAP_THROUGHOUT)
        return rc_try_swap_throughout(self, v, rc_below(&self->random, self->costs->pairs.n));
    if (kind == RC_SWAP_TURNS)
        return rc_try_swapping_turns(self);
    if (!is_aimed)
        site = draw_site(self, v);
    if (kind == RC_KEMPE_CHAINS)
        return try_chains(self, v, site, self->costs->pairs.rules_only);
    if (kind == RC_SWAP_SITES)
        return try_swapping_sites(self, self->round->placement.site[v], site);
    if (kind == RC_SWAP_FOR_SEVERAL)
        return try_swap_for_several(self, v, site);
    int32_t u = member_of(self, site);
    if (kind == RC_DISPLACE && u >= 0 && u != v)
        return rc_try_displacing(self, v, u);
    return try_swap(self, v, u);
}
