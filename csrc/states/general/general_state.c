#include "general_state.h"

#include "../../anneal/schedule.h"
#include "general.h"

#define TICK 4e4
#define BATCH 2e3      /* work for one kind of move, before the next has its turn */
#define LATE_FOCUS 0.3 /* of the moves aim at a broken rule, once the rules should be whole */
enum { RENEWED_DRAWS = 16 };

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const rc_general_costs *costs = shared;
    rc_general *self = RC_NEW(arena, rc_general, 1);
    (void)is_first;
    if (!self)
        return NULL;
    self->costs = costs;
    self->random = rc_fork(random);
    rc_placement_init(&self->placement, arena, &costs->pairs);
    rc_totals_init(&self->totals, arena, &costs->classes);
    self->color = RC_NEW(arena, int32_t, costs->pairs.n);
    self->is_moving = RC_NEW(arena, bool, costs->pairs.n);
    self->unchained = RC_NEW(arena, uint64_t, 2 * costs->pairs.words);
    for (int32_t i = 0; i < 2 * RC_DRAWS; i++)
        self->draws[i] = rc_draw_limit(&self->random, false);
    self->state.tick = TICK;
    self->state.unit = 1;
    return &self->state;
}

/* The placement and the totals count their own work. */
static void collect_work(rc_general *self) {
    self->state.work += self->placement.work * self->costs->pairs.slowness +
                        self->totals.work * self->costs->classes.slowness;
    self->placement.work = self->totals.work = 0;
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
    rc_general *self = (rc_general *)state;
    rc_set_rule_price(self, 1);
    bool is_loaded = rc_general_load(self, coloring);
    if (is_loaded && !state->temperature) {
        state->setting = state->settled = rc_measure_setting(self);
        state->temperature = state->setting.temperature;
    }
    rc_set_rule_price(self, state->recipe.broken ? state->setting.rule_price
                                                 : RC_STRICT_PRICE * state->temperature);
    state->blur = 1e-6 * state->temperature * self->costs->pairs.n;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++) {
        self->shares[kind] = applies(self->costs, (rc_move_kind)kind);
        self->owed[kind] = self->effects[kind] = self->efforts[kind] = 0;
    }
    self->windows = 0;
    self->window_began = self->window_tries = self->next_reweighing = self->worsening = 0;
    if (is_loaded)
        rc_general_keep_if_best(self);
    collect_work(self);
    return is_loaded;
}

/* In the order of the strata, whose vertices share their totals and so find them in the cache. */
static int32_t next_vertex(rc_general *self) {
    const rc_general_costs *costs = self->costs;
    self->next_vertex = self->next_vertex + 1 < costs->pairs.n ? self->next_vertex + 1 : 0;
    return costs->strata.vertices[self->next_vertex];
}

static double make_moves(rc_general *self, rc_move_kind kind) {
    rc_state *state = &self->state;
    double began = state->work, tries = 0;
    double focus = self->costs->pairs.rules_only        ? RC_MENDING_FOCUS
                   : state->progress > RC_GENERAL_WHOLE ? LATE_FOCUS
                                                        : RC_GENERAL_FOCUS;
    self->effect = 0;
    for (; state->work < began + BATCH && !state->is_done; tries++) {
        if (rc_general_faults(self) && rc_uniform(&self->random) < focus)
            rc_try_mending(self, kind);
        else
            rc_try_general_move(self, kind, next_vertex(self), -1);
        collect_work(self);
    }
    self->effects[kind] += self->effect;
    self->efforts[kind] += state->work - began;
    self->owed[kind] -= state->work - began;
    return tries;
}

static double sweep(rc_state *state, double work) {
    rc_general *self = (rc_general *)state;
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
    state->is_valid = !rc_general_faults(self);
    return tries;
}

/* A kind of move gets work by the root of what it changes for that work, and none is starved. */
static void share_out_work(rc_general *self) {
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

static void end_window(rc_general *self) {
    if (!self->costs->pairs.rules_only)
        rc_learn_temperatures(self);
    self->worsening = self->window_tries = 0;
    self->window_began = self->state.progress;
    share_out_work(self);
}

static void adjust(rc_state *state, double factor, double step) {
    rc_general *self = (rc_general *)state;
    rc_general_keep_if_best(self);
    state->temperature *= factor;
    for (int32_t i = 0; i < RENEWED_DRAWS; i++) {
        int32_t renewed = rc_below(&self->random, 2 * RC_DRAWS);
        self->draws[renewed] = rc_draw_limit(&self->random, false);
    }
    if (!self->costs->pairs.rules_only)
        rc_steer_rules(self, step);
    if (state->progress >= self->window_began + 1.0 / RC_WINDOWS)
        end_window(self);
    state->energy = rc_general_cost(self) + self->placement.rule_price * rc_general_faults(self);
    state->work += 600;
    collect_work(self);
}

static void follow(rc_state *state, const rc_state *leader) {
    rc_general *self = (rc_general *)state;
    const rc_general *leading = (const rc_general *)leader;
    for (int32_t v = 0; v < self->costs->pairs.n; v++)
        if (self->color[v] != leading->color[v])
            rc_general_recolor(self, v, leading->color[v]);
    rc_set_rule_price(self, leading->placement.rule_price);
    collect_work(self);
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
                       .replica_work = rules_only ? 0 : RC_GENERAL_REPLICA_WORK * n * n * costs->pairs.sites};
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

bool rc_plan_rules_only(rc_driver *driver, rc_arena *arena) {
    rc_general_costs *costs = RC_NEW(arena, rc_general_costs, 1);
    rc_option option = open_option(driver, arena, costs, true);
    if (!option.costs)
        return false;
    costs->order = rc_hardest_first(arena, costs);
    option.recipe.broken = 1;
    option.setting = (rc_setting){
        .temperature = RC_MENDING_TEMPERATURE, .last_temperature = RC_MENDING_TEMPERATURE, .rule_price = 1};
    driver->options[driver->count++] = option;
    return true;
}
