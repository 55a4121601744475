#include "general_state.h"

#include <stdlib.h>

#include "../anneal/schedule.h"
#include "general.h"

#define TICK 4e4
#define BATCH 2e3 /* work for one kind of move, before the next has its turn */
#define SAMPLES 2000
#define STRICT_PRICE 1e6 /* first temperatures: no move is worth breaking a rule at that */
enum { WINDOWS = 50 };   /* parts of a run, after each of which the state takes stock */
enum { SITES_WEIGHED = 32, RENEWED_DRAWS = 16 };

typedef struct {
    rc_general general;
    int32_t next_vertex, next_site;
    double shares[RC_MOVE_KINDS], owed[RC_MOVE_KINDS];     /* of the work */
    double effects[RC_MOVE_KINDS], efforts[RC_MOVE_KINDS]; /* lately */
    double window_began, window_tries;
    struct {
        double temperature, cost;
    } history[WINDOWS]; /* at the end of each window */
    int32_t windows;
    double next_reweighing, raises;
} general_state;

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const rc_general_costs *costs = shared;
    general_state *self = RC_NEW(arena, general_state, 1);
    (void)is_first;
    if (!self)
        return NULL;
    rc_general *general = &self->general;
    general->costs = costs;
    general->random = rc_fork(random);
    rc_placement_init(&general->placement, arena, &costs->pairs);
    rc_totals_init(&general->totals, arena, &costs->classes);
    general->color = RC_NEW(arena, int32_t, costs->pairs.n);
    general->is_moving = RC_NEW(arena, bool, costs->pairs.n);
    general->unchained = RC_NEW(arena, uint64_t, 2 * costs->pairs.words);
    for (int32_t i = 0; i < 2 * RC_DRAWS; i++)
        general->draws[i] = rc_draw_limit(&general->random, false);
    general->state.tick = TICK;
    general->state.unit = 1;
    return &general->state;
}

/* The placement and the totals count their own work. */
static void collect_work(rc_general *general) {
    general->state.work += general->placement.work * general->costs->pairs.slowness +
                           general->totals.work * general->costs->classes.slowness;
    general->placement.work = general->totals.work = 0;
}

static void set_rule_price(rc_general *general, double price) {
    general->placement.rule_price = general->totals.rule_price = price;
}

/* The cheapest of some sites in turn. False if v may take no color at all. */
static bool color_greedily(general_state *self, int32_t v) {
    rc_general *general = &self->general;
    int32_t sites = general->costs->pairs.sites, best = -1, weighed = 0, first = self->next_site;
    bool may_gain = general->costs->classes.joining_may_gain;
    double least = INFINITY;
    for (int32_t i = 0; i < sites && (least > 0 || may_gain) && (weighed < SITES_WEIGHED || least > 0); i++) {
        int32_t site = (first + i) % sites;
        double price, of_site = rc_site_price(&general->placement, v, site);
        if (of_site == INFINITY || (of_site >= least && !may_gain) ||
            (best >= 0 && weighed >= 8 * SITES_WEIGHED))
            continue;
        int32_t color = rc_cheapest_color_at(general, v, -1, site, least - of_site, &price);
        weighed++;
        if (color >= 0) {
            least = of_site + price;
            best = color;
            self->next_site = (site + 1) % sites;
        }
    }
    if (best >= 0)
        rc_general_recolor(general, v, best);
    return best >= 0;
}

static bool load(general_state *self, const int32_t *coloring) {
    rc_general *general = &self->general;
    const rc_pair_index *pairs = &general->costs->pairs;
    rc_placement_clear(&general->placement);
    rc_totals_clear(&general->totals);
    general->surcharge = 0;
    for (int32_t v = 0; v < pairs->n; v++) {
        general->color[v] = -1;
        if (coloring[v] >= 0 && (!pairs->rules_only || rc_vertex_cost(pairs, v, coloring[v]) < INFINITY))
            rc_general_recolor(general, v, coloring[v]);
    }
    for (int32_t i = 0; general->costs->order && i < pairs->n; i++)
        if (general->color[general->costs->order[i]] < 0 && !color_greedily(self, general->costs->order[i]))
            return false;
    return true;
}

/* The first temperature lets a usual move pass, and the last stops even a small one. */
static rc_setting measure_setting(rc_general *general) {
    const rc_pair_index *pairs = &general->costs->pairs;
    rc_placement *placement = &general->placement;
    double sum = 0, logarithms = 0, count = 0;
    set_rule_price(general, 1e-300);
    for (int32_t i = 0; i < SAMPLES; i++) {
        int32_t v = rc_below(&general->random, pairs->n),
                color = rc_below(&general->random, pairs->problem->colors);
        double change = rc_site_price(placement, v, pairs->site_of[color]) -
                        rc_site_price(placement, v, placement->site[v]) +
                        rc_totals_price_move(&general->totals, v, general->color[v], color, INFINITY);
        if (pairs->surcharges)
            change += pairs->surcharges[(size_t)v * (size_t)pairs->problem->colors + (size_t)color];
        if (fabs(change) > 1e-200 && fabs(change) < INFINITY) {
            sum += change * change;
            logarithms += log(fabs(change));
            count++;
        }
    }
    double mean = count ? sqrt(sum / count) : 1, usual = count ? exp(logarithms / count) : 1;
    double first = RC_GENERAL_HOT * mean;
    return (rc_setting){
        .temperature = first, .last_temperature = fmin(first, usual) / 100, .rule_price = 10 * first};
}

static bool applies(const rc_general_costs *costs, rc_move_kind kind) {
    const rc_pair_index *pairs = &costs->pairs;
    if (kind == RC_RECOLOR || kind == RC_DISPLACE)
        return pairs->surcharges;
    /* Where the strata are many, swaps must go between them. */
    if (kind == RC_SWAP_IN_STRATUM)
        return !pairs->rules_only && costs->classes.rule_count && 2 * costs->strata.count <= pairs->n;
    if (kind == RC_SWAP_PAIRS)
        return !pairs->rules_only && costs->classes.has_attraction;
    if (kind == RC_SWAP_WITH_PEER || kind == RC_SWAP_TO_JOIN)
        return costs->classes.joining_may_gain ||
               (pairs->problem->instance->gains && costs->classes.term_count);
    if (kind == RC_KEMPE_CHAIN)
        return pairs->has_repulsion && (!pairs->rules_only || costs->classes.term_count);
    if (kind == RC_SWAP_SITES)
        return !pairs->rules_only && 2 * pairs->n <= RC_MOST_MOVERS * (double)pairs->sites &&
               rc_colors_differ(pairs->problem);
    return kind == RC_MOVE || costs->classes.term_count || (kind == RC_SWAP && !pairs->rules_only);
}

static bool begin(rc_state *state, const int32_t *coloring) {
    general_state *self = (general_state *)state;
    rc_general *general = &self->general;
    set_rule_price(general, 1);
    bool is_loaded = load(self, coloring);
    if (is_loaded && !state->temperature) {
        state->setting = state->settled = measure_setting(general);
        state->temperature = state->setting.temperature;
    }
    set_rule_price(general,
                   state->recipe.broken ? state->setting.rule_price : STRICT_PRICE * state->temperature);
    state->blur = 1e-6 * state->temperature * general->costs->pairs.n;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++) {
        self->shares[kind] = applies(general->costs, (rc_move_kind)kind);
        self->owed[kind] = self->effects[kind] = self->efforts[kind] = 0;
    }
    self->windows = 0;
    self->window_began = self->window_tries = self->next_reweighing = general->worsening = 0;
    if (is_loaded)
        rc_general_keep_if_best(general);
    collect_work(general);
    return is_loaded;
}

/* A vertex that could mend a broken class rule: by leaving the block, or by going to `site`. */
static int32_t draw_for_class_rule(rc_general *general, rc_rule rule, int32_t *site) {
    const rc_pair_index *pairs = &general->costs->pairs;
    const rc_class_term *term = &general->costs->classes.terms[rule.a].term;
    int32_t v =
        term->count ? term->vertices[rc_below(&general->random, (int32_t)RC_MIN(term->count, INT32_MAX))] : 0;
    int32_t color = term->blocks.of ? -1 : rule.b;
    for (int32_t i = 0; color < 0 && i < SITES_WEIGHED; i++) {
        int32_t drawn = rc_below(&general->random, pairs->problem->colors);
        color = term->blocks.of[drawn] == rule.b ? drawn : -1;
    }
    if (color < 0 || rc_block_of(term->blocks, general->color[v]) == rule.b)
        return v;
    if (general->costs->classes.joining_may_gain && rc_bits(&general->random) & 1) {
        *site = pairs->site_of[color];
        return v;
    }
    for (int32_t i = 0; i < SITES_WEIGHED; i++) {
        int32_t u = term->blocks.of
                        ? term->vertices[rc_below(&general->random, (int32_t)RC_MIN(term->count, INT32_MAX))]
                        : rc_next_member(&general->placement, pairs->site_of[color]);
        general->state.work += 4;
        if (u < 0 || rc_block_of(term->blocks, general->color[u]) == rule.b)
            return u < 0 ? v : u;
    }
    return v;
}

static void raise_rule(rc_general *general, rc_rules *rules, rc_rule rule, double step, double growth) {
    double change = rc_raise_rule(rules, rule, step, growth);
    if (rules == &general->placement.rules)
        rc_placement_reweigh(&general->placement, rule, change);
}

/* Rules that are whole again lose some of the weight that they gained. */
static void lower_rules(rc_general *general, double decay) {
    rc_rules *both[] = {&general->placement.rules, &general->totals.rules};
    for (int side = 0; side < 2; side++)
        for (int32_t i = both[side]->raised_count - 1; i >= 0; i--) {
            rc_rule rule = both[side]->raised[i];
            double loss = both[side]->position[rule.id] ? 0 : rc_lower_rule(both[side], i, decay);
            if (loss && !side)
                rc_placement_reweigh(&general->placement, rule, -loss);
            general->state.work += 8;
        }
}

/* Aims a move at a broken rule. In a search for any valid coloring, the rule gets heavier if that fails. */
static void try_mending(general_state *self, rc_move_kind kind) {
    rc_general *general = &self->general;
    int32_t drawn = rc_below(&general->random, rc_general_faults(general)), site = -1;
    int32_t of_pairs = general->placement.rules.broken_count;
    rc_rules *rules = drawn < of_pairs ? &general->placement.rules : &general->totals.rules;
    rc_rule rule = rules->broken[drawn < of_pairs ? drawn : drawn - of_pairs];
    int32_t v = drawn >= of_pairs               ? draw_for_class_rule(general, rule, &site)
                : rc_bits(&general->random) & 1 ? rule.a
                                                : rule.b;
    double change = rc_try_general_move(general, kind, v, site);
    if (!general->costs->pairs.rules_only || change < 0 || !rules->position[rule.id])
        return;
    if (rc_uniform(&general->random) >= (drawn < of_pairs ? RC_PAIR_RAISE_CHANCE : RC_CLASS_RAISE_CHANCE))
        return;
    raise_rule(general, rules, rule, RC_MENDING_RAISE, 0);
    if (++self->raises >= RC_RAISES_A_DECAY) {
        lower_rules(general, RC_MENDING_DECAY);
        self->raises = 0;
    }
}

/* In the order of the strata, whose vertices share their totals and so find them in the cache. */
static int32_t next_vertex(general_state *self) {
    const rc_general_costs *costs = self->general.costs;
    self->next_vertex = self->next_vertex + 1 < costs->pairs.n ? self->next_vertex + 1 : 0;
    return costs->strata.vertices[self->next_vertex];
}

static double make_moves(general_state *self, rc_move_kind kind) {
    rc_general *general = &self->general;
    rc_state *state = &general->state;
    double began = state->work, tries = 0;
    double focus = general->costs->pairs.rules_only     ? RC_MENDING_FOCUS
                   : state->progress > RC_GENERAL_WHOLE ? 0.3
                                                        : RC_GENERAL_FOCUS;
    general->effect = 0;
    for (; state->work < began + BATCH && !state->is_done; tries++) {
        if (rc_general_faults(general) && rc_uniform(&general->random) < focus)
            try_mending(self, kind);
        else
            rc_try_general_move(general, kind, next_vertex(self), -1);
        collect_work(general);
    }
    self->effects[kind] += general->effect;
    self->efforts[kind] += state->work - began;
    self->owed[kind] -= state->work - began;
    return tries;
}

static double sweep(rc_state *state, double work) {
    general_state *self = (general_state *)state;
    double tries = 0, sum = 0;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        sum += self->shares[kind];
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        self->owed[kind] += work * self->shares[kind] / sum;
    for (double end = state->work + work; state->work < end && !state->is_done;) {
        int next = RC_MOVE;
        for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
            next = self->shares[kind] > 0 && self->owed[kind] > self->owed[next] ? kind : next;
        tries += make_moves(self, (rc_move_kind)next);
    }
    self->window_tries += tries;
    state->is_valid = !rc_general_faults(&self->general);
    return tries;
}

/* A kind of move gets work by the root of what it changes for that work, and none is starved. */
static void share_out_work(general_state *self) {
    double yields[RC_MOVE_KINDS], best = 1e-300;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++) {
        yields[kind] = pow((self->effects[kind] + 1) / (self->efforts[kind] + BATCH), RC_YIELD_POWER);
        best = self->shares[kind] > 0 ? fmax(best, yields[kind]) : best;
        self->effects[kind] /= 2;
        self->efforts[kind] /= 2;
    }
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        self->shares[kind] = self->shares[kind] > 0 ? fmax(yields[kind] / best, RC_LEAST_MOVE_SHARE) : 0;
    self->shares[RC_KEMPE_CHAIN] *= RC_CHAIN_PREFERENCE;
}

/* A long run may begin where a part of this one's fall in cost lay behind it. Above that, all is random. */
static void learn_useful_temperature(general_state *self) {
    rc_state *state = &self->general.state;
    double cost = rc_general_cost(&self->general), hot = cost;
    int32_t last = self->windows = RC_MIN(self->windows + 1, WINDOWS);
    self->history[last - 1].temperature = state->temperature;
    self->history[last - 1].cost = cost;
    /* The first windows may still have the cost of a poor start. */
    for (int32_t i = (int32_t)(RC_SETTLING * WINDOWS); i < last; i++)
        hot = fmax(hot, self->history[i].cost);
    double threshold = hot - RC_SKIPPED_FALL * (hot - fmin(cost, state->best_energy));
    while (last > 1 && self->history[last - 1].cost < threshold)
        last--;
    double useful = cost < threshold ? RC_REHEATING * self->history[last - 1].temperature : INFINITY;
    state->settled.useful_temperature =
        fmin(fmax(useful, state->setting.temperature / RC_MOST_SKIPPED), state->setting.temperature);
}

/* The next run hurries from where few moves passed in this one, and ends where none did, or lower down if
 * they never stopped. */
static void learn_last_temperatures(general_state *self) {
    rc_state *state = &self->general.state;
    rc_setting *next = &state->settled;
    double rate = (self->general.worsening - 1) / self->window_tries;
    double below = state->temperature / (state->progress + 2.0 / WINDOWS > RC_QUENCH ? 10 : 1.2);
    if (rate > RC_SLUGGISH_RATE && state->progress < RC_QUENCH)
        next->sluggish_temperature = below;
    if (rate > RC_FROZEN_RATE && state->progress < RC_QUENCH)
        next->last_temperature = fmax(below, 1e-12 * state->setting.temperature);
    next->last_temperature = fmin(next->last_temperature, next->useful_temperature / 10);
}

static void end_window(general_state *self) {
    if (!self->general.costs->pairs.rules_only) {
        learn_useful_temperature(self);
        learn_last_temperatures(self);
    }
    self->general.worsening = self->window_tries = 0;
    self->window_began = self->general.state.progress;
    share_out_work(self);
}

/* Late in a run the rules must hold: a weight that rises and falls would act as heat. */
static void steer_rule_price(general_state *self, double step) {
    rc_general *general = &self->general;
    rc_state *state = &general->state;
    double price = general->placement.rule_price, strict = STRICT_PRICE * state->setting.temperature;
    double wanted = rc_wanted_faults(state, general->costs->pairs.n, RC_GENERAL_WHOLE);
    double gain = RC_GENERAL_PRICE_GAIN * step * (state->progress < RC_SETTLING ? 3 : 1);
    if (state->progress < RC_GENERAL_WHOLE)
        price *= exp(fmin(0.2, gain) * log((rc_general_faults(general) + 1) / (wanted + 1)));
    else
        price = state->is_valid ? strict : price * exp(fmin(0.2, gain));
    set_rule_price(general, fmin(fmax(price, state->temperature), strict));
    if (state->steered < RC_SETTLING)
        state->settled.rule_price = general->placement.rule_price;
}

static void reweigh(general_state *self) {
    rc_general *general = &self->general;
    rc_state *state = &general->state;
    rc_rules *both[] = {&general->placement.rules, &general->totals.rules};
    double step = RC_RULE_RAISE * state->temperature / general->placement.rule_price;
    if (state->progress < self->next_reweighing)
        return;
    self->next_reweighing = state->progress + 1.0 / RC_REWEIGHINGS;
    lower_rules(general, RC_RULE_DECAY);
    for (int side = 0; side < 2; side++)
        for (int32_t i = 0; i < both[side]->broken_count; i++)
            raise_rule(general, both[side], both[side]->broken[i], step, RC_RULE_GROWTH);
}

static void adjust(rc_state *state, double factor, double step) {
    general_state *self = (general_state *)state;
    rc_general *general = &self->general;
    rc_general_keep_if_best(general);
    state->temperature *= factor;
    for (int32_t i = 0; i < RENEWED_DRAWS; i++) {
        int32_t renewed = rc_below(&general->random, 2 * RC_DRAWS);
        general->draws[renewed] = rc_draw_limit(&general->random, false);
    }
    if (!general->costs->pairs.rules_only) {
        if (state->recipe.broken)
            steer_rule_price(self, step);
        reweigh(self);
    }
    if (state->progress >= self->window_began + 1.0 / WINDOWS)
        end_window(self);
    state->energy = rc_general_cost(general) + general->placement.rule_price * rc_general_faults(general);
    state->work += 600;
    collect_work(general);
}

static void follow(rc_state *state, const rc_state *leader) {
    rc_general *general = (rc_general *)state;
    const rc_general *leading = (const rc_general *)leader;
    for (int32_t v = 0; v < general->costs->pairs.n; v++)
        if (general->color[v] != leading->color[v])
            rc_general_recolor(general, v, leading->color[v]);
    set_rule_price(general, leading->placement.rule_price);
    collect_work(general);
}

static const rc_state_kind GENERAL_STATE = {create, begin, sweep, adjust, follow, NULL};

/* An option that lacks only its recipe. Its costs are null if the run was stopped on the way. */
static rc_option open_option(rc_driver *driver, rc_arena *arena, rc_general_costs *costs, bool rules_only) {
    rc_run *run = driver->run;
    if (!rc_run_allocated(run, arena) || !rc_pair_index_init(&costs->pairs, arena, run, rules_only))
        return (rc_option){0};
    rc_class_index_init(&costs->classes, arena, run->problem, rules_only);
    if (!arena->failed)
        costs->strata = rc_strata_of(arena, &costs->classes, run->problem->n);
    if (!rc_run_allocated(run, arena))
        return (rc_option){0};
    double n = run->problem->n, cells = costs->pairs.has_tables ? n * costs->pairs.stride : 0;
    double entries = n + (double)(costs->pairs.start[costs->pairs.n] + costs->classes.start[costs->pairs.n]);
    double target = run->solver->target;
    costs->target = rules_only ? INFINITY : target + fabs(target) * RC_TARGET_SLACK;
    driver->shortest = 2e5 + 100 * (entries + cells / 8) + (double)costs->classes.cell_count;
    return (rc_option){.kind = &GENERAL_STATE,
                       .costs = costs,
                       .bytes = 16 * cells + 12.0 * (double)costs->classes.cell_count + 30 * entries,
                       .replica_work = rules_only ? 0 : RC_GENERAL_REPLICA_WORK * n * costs->pairs.sites};
}

bool rc_plan_general(rc_driver *driver, rc_arena *arena) {
    rc_general_costs *costs = RC_NEW(arena, rc_general_costs, 1);
    rc_option option = open_option(driver, arena, costs, false);
    if (!option.costs)
        return false;
    option.recipe = (rc_recipe){.broken = RC_GENERAL_BROKEN, .resamplings = RC_RESAMPLINGS};
    if (costs->pairs.rule_count || costs->classes.rule_count)
        driver->options[driver->count++] = option;
    option.recipe.broken = 0;
    driver->options[driver->count++] = option;
    return true;
}

typedef struct {
    double difficulty;
    int32_t vertex;
} ranked_vertex;

static int hardest_first(const void *one, const void *other) {
    const ranked_vertex *a = one, *b = other;
    return a->difficulty != b->difficulty ? (a->difficulty < b->difficulty) - (a->difficulty > b->difficulty)
                                          : a->vertex - b->vertex;
}

/* By its links and its amounts in the class rules, each beside the usual. A pinned vertex has no choice. */
static double difficulty_of(const rc_general_costs *costs, int32_t v) {
    const rc_pair_index *pairs = &costs->pairs;
    const rc_class_index *classes = &costs->classes;
    double amounts = 0, links = (double)(pairs->start[v + 1] - pairs->start[v]);
    RC_EACH (i, *classes, v)
        amounts += fabs(classes->memberships[i].amount) / classes->terms[classes->memberships[i].term].unit;
    if (pairs->problem->pin && pairs->problem->pin[v] >= 0)
        return INFINITY;
    return links / (1 + (double)pairs->start[pairs->n]) + amounts / (1 + (double)classes->start[pairs->n]);
}

bool rc_plan_rules_only(rc_driver *driver, rc_arena *arena) {
    int32_t n = driver->run->problem->n;
    rc_general_costs *costs = RC_NEW(arena, rc_general_costs, 1);
    ranked_vertex *ranked = RC_NEW(arena, ranked_vertex, n);
    int32_t *order = RC_NEW(arena, int32_t, n);
    rc_option option = open_option(driver, arena, costs, true);
    if (!option.costs)
        return false;
    for (int32_t v = 0; v < n; v++)
        ranked[v] = (ranked_vertex){difficulty_of(costs, v), v};
    qsort(ranked, (size_t)n, sizeof *ranked, hardest_first);
    for (int32_t i = 0; i < n; i++)
        order[i] = ranked[i].vertex;
    costs->order = order;
    option.recipe.broken = 1;
    option.setting = (rc_setting){
        .temperature = RC_MENDING_TEMPERATURE, .last_temperature = RC_MENDING_TEMPERATURE, .rule_price = 1};
    driver->options[driver->count++] = option;
    return true;
}
