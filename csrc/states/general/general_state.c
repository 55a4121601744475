#include "../../anneal/schedule.h"
#include "general.h"

#define TICKS 500 /* a run, where that is neither too fine nor too coarse */
#define SHORTEST_TICK 3e3
#define LONGEST_TICK 4e4
#define BATCH 2e3         /* work for one kind of move in one round, before the next has its turn */
#define SHARING_STEP 0.02 /* of a run, between changes of the moves' shares */
enum { RENEWED_DRAWS = 16 };

static void open_round(rc_general *self, rc_arena *arena, int32_t number) {
    const rc_general_costs *costs = self->costs;
    const rc_pair_index *pairs = &costs->pairs;
    rc_round *round = &self->rounds[number];
    round->number = number;
    round->color = self->colors + (size_t)number * (size_t)pairs->n;
    round->rules = rc_rules_new(arena, pairs->rule_count + costs->classes.rule_count);
    rc_placement_init(&round->placement, arena, pairs, &round->rules);
    rc_totals_init(&round->totals, arena, &costs->classes, &round->rules);
    if (pairs->bound_to.start[pairs->n])
        round->kempe =
            rc_kempe_new(arena, pairs->n, &pairs->bound_to, pairs->bound_bits, round->placement.site);
}

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const rc_general_costs *costs = shared;
    rc_general *self = RC_NEW(arena, rc_general, 1);
    (void)is_first;
    if (!self)
        return NULL;
    self->costs = costs;
    self->random = rc_fork(random);
    self->colors = RC_NEW(arena, int32_t, (size_t)costs->rounds * (size_t)costs->pairs.n);
    self->round = self->rounds = RC_NEW(arena, rc_round, costs->rounds);
    for (int32_t number = 0; number < costs->rounds && !arena->failed; number++)
        open_round(self, arena, number);
    if (costs->job)
        self->between = rc_between_new(arena, costs->pairs.problem, costs->job);
    for (int32_t i = 0; i < 2 * RC_DRAWS; i++)
        self->draws[i] = rc_draw_limit(&self->random, false);
    self->state.unit = 1;
    return &self->state;
}

/* The parts count their own work. */
static void collect_work(rc_general *self, rc_round *round) {
    self->state.work += round->placement.work * self->costs->pairs.slowness +
                        round->totals.work * self->costs->classes.slowness;
    round->placement.work = round->totals.work = 0;
    if (self->between) {
        self->state.work += self->between->work;
        self->between->work = 0;
    }
}

static void collect_all_work(rc_general *self) {
    for (int32_t number = 0; number < self->costs->rounds; number++)
        collect_work(self, &self->rounds[number]);
}

/* The guidance fades, so that the last descent sees the true costs alone. */
static void take_up_prices(rc_general *self) {
    rc_state *state = &self->state;
    double strict = RC_STRICT_PRICE * fmax(state->setting.temperature, state->temperature);
    if (state->recipe.broken)
        state->rule_price = fmin(fmax(state->rule_price, state->temperature), strict);
    else
        state->rule_price = self->costs->pairs.rules_only ? 1 : strict;
    if (state->progress > RC_GENERAL_WHOLE && state->is_valid && state->recipe.broken)
        state->rule_price = strict;
    self->round->rules.price = state->rule_price;
    double fading = fmax(1 - pow(state->progress / RC_QUENCH, RC_GUIDANCE_POWER), 0);
    self->guidance = fading * state->recipe.guidance * pow(RC_GUIDANCE_RANGE, state->recipe.traits[1] - 0.5);
}

static bool begin(rc_state *state, const int32_t *solution) {
    rc_general *self = (rc_general *)state;
    self->guidance = 0;
    bool is_loaded = rc_general_load(self, solution);
    if (is_loaded && !state->temperature) {
        state->setting = rc_measure_setting(self);
        if (state->recipe.hot) /* it warms up until moves pass, so that it does not lose its start */
            state->setting.temperature = rc_ladder_temperature(&state->setting.ladder, 1);
        state->settled = state->setting;
        state->temperature = state->setting.temperature;
        state->rule_price = state->setting.rule_price;
    }
    take_up_prices(self);
    state->tick = fmin(fmax(state->length / TICKS, SHORTEST_TICK), LONGEST_TICK) + 50.0 * self->costs->rounds;
    state->blur = 1e-9 * (state->setting.temperature * state->vertices + fabs(rc_general_charge(self).cost));
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++) {
        self->shares[kind] = rc_move_applies(self, (rc_move_kind)kind) ? 1 : 0;
        self->owed[kind] = self->effects[kind] = self->efforts[kind] = 0;
    }
    self->next_sharing = SHARING_STEP;
    if (is_loaded)
        rc_general_keep_if_best(self);
    collect_all_work(self);
    return is_loaded;
}

/* In the order of the strata, whose vertices share their totals and so find them in the cache. */
static int32_t next_vertex(rc_general *self) {
    const rc_general_costs *costs = self->costs;
    self->next_vertex = self->next_vertex + 1 < costs->pairs.n ? self->next_vertex + 1 : 0;
    return costs->strata.vertices[self->next_vertex];
}

/* The share of the moves that aim at a broken rule. */
static double focus(const rc_general *self) {
    if (self->costs->pairs.rules_only)
        return RC_MENDING_FOCUS;
    return self->state.progress > RC_GENERAL_WHOLE ? RC_LATE_FOCUS : RC_GENERAL_FOCUS;
}

static double make_moves(rc_general *self, rc_move_kind kind) {
    rc_state *state = &self->state;
    double began = state->work, tries = 0, aimed = focus(self);
    self->effect = 0;
    if (self->costs->rounds > 1)
        rc_select_round(self, rc_below(&self->random, self->costs->rounds));
    for (; state->work < began + BATCH && !state->is_done; tries++) {
        if (self->round->rules.broken_count && rc_uniform(&self->random) < aimed)
            rc_try_mending(self, kind);
        else
            rc_try_general_move(self, kind, next_vertex(self), -1);
        collect_work(self, self->round);
    }
    if (kind == RC_SWAP_THROUGHOUT)
        collect_all_work(self);
    self->effects[kind] += self->effect;
    self->efforts[kind] += state->work - began;
    self->owed[kind] -= state->work - began;
    return tries;
}

static rc_move_kind most_owed(const rc_general *self) {
    int most = -1;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        if (self->shares[kind] > 0 && (most < 0 || self->owed[kind] > self->owed[most]))
            most = kind;
    assert(most >= 0);
    return (rc_move_kind)most;
}

static void go_to(rc_general *self, const int32_t *solution) {
    for (int32_t number = 0; number < self->costs->rounds; number++) {
        rc_select_round(self, number);
        for (int32_t v = 0; v < self->costs->pairs.n; v++, solution++)
            if (self->round->color[v] != *solution)
                rc_general_recolor(self, v, *solution);
    }
    self->state.work += self->state.vertices;
    collect_all_work(self);
}

/* A gentle run stays near its best. What the schedule steers is then how many temperatures the cost is above
 * that, and a run that cannot find its way back down returns there. */
static void stay_near_best(rc_general *self, double tries) {
    rc_state *state = &self->state;
    if (state->best_energy == INFINITY)
        return;
    double excess = fmax(rc_general_charge(self).cost - state->best_energy, 0) / state->temperature;
    /* Once a start has melted, more heat lowers that number. The acceptance rate then stops a runaway. */
    state->uphill = fmax(tries * excess, state->uphill * state->recipe.hot / RC_GENTLE_MOST_RATE);
    if (excess > RC_GENTLE_LEASH * state->recipe.hot)
        go_to(self, state->best);
}

static double sweep(rc_state *state, double work) {
    rc_general *self = (rc_general *)state;
    double tries = 0, sum = 0;
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        sum += self->shares[kind];
    for (int kind = 0; kind < RC_MOVE_KINDS; kind++)
        self->owed[kind] += work * self->shares[kind] / sum;
    for (double end = state->work + work; state->work < end && !state->is_done;)
        tries += make_moves(self, most_owed(self));
    if (state->recipe.hot)
        stay_near_best(self, tries);
    state->cost = rc_general_charge(self).cost - self->costs->target;
    state->faults = rc_general_charge(self).faults;
    state->is_valid = !state->faults;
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
    if (self->costs->pairs.main_side)
        self->shares[RC_KEMPE_CHAINS] *= RC_CHAIN_PREFERENCE;
    if (self->state.recipe.hot && self->shares[RC_SWAP_STRAYS] > 0)
        self->shares[RC_SWAP_STRAYS] = RC_STRAY_SHARE;
    self->next_sharing = self->state.progress + SHARING_STEP;
}

static void adjust(rc_state *state, double factor, double step) {
    rc_general *self = (rc_general *)state;
    (void)step;
    rc_general_keep_if_best(self);
    state->temperature = fmin(fmax(state->temperature * factor, 1e-290), 1e290);
    take_up_prices(self);
    for (int32_t i = 0; i < RENEWED_DRAWS * state->tick / LONGEST_TICK; i++) {
        int32_t renewed = rc_below(&self->random, 2 * RC_DRAWS);
        self->draws[renewed] = rc_draw_limit(&self->random, false);
        state->work += 20;
    }
    if (state->progress >= self->next_sharing)
        share_out_work(self);
    state->energy = rc_general_charge(self).cost + state->rule_price * state->faults;
    state->work += 250;
    collect_all_work(self);
}

static void follow(rc_state *state, const rc_state *leader) {
    rc_general *self = (rc_general *)state;
    go_to(self, ((const rc_general *)leader)->colors);
    state->rule_price = leader->rule_price;
    take_up_prices(self);
}

static const rc_state_kind GENERAL_STATE = {.create = create,
                                            .begin = begin,
                                            .sweep = sweep,
                                            .adjust = adjust,
                                            .reweigh = rc_general_reweigh,
                                            .follow = follow};

const int32_t *rc_general_solution(const rc_state *state) {
    assert(state->kind == &GENERAL_STATE);
    return ((const rc_general *)state)->colors;
}

bool rc_open_general(rc_option *option, rc_general_costs *costs, rc_arena *arena, rc_run *run,
                     const rc_rounds *job, bool rules_only) {
    const rc_problem *problem = run->problem;
    rc_pair_index *pairs = &costs->pairs;
    int32_t n = problem->n;
    double target = run->solver->target;
    *costs = (rc_general_costs){.job = job, .rounds = job ? job->rounds : 1};
    costs->target = rules_only ? INFINITY : target + fabs(target) * RC_TARGET_SLACK;
    /* What ties rounds together would change the tables of them all at every move. */
    if (!rc_pair_index_init(pairs, arena, run, rules_only, !job && !run->solver->tableless))
        return false;
    rc_class_index_init(&costs->classes, arena, problem, rules_only, pairs->rule_count);
    if (!arena->failed) {
        costs->strata = rc_strata_of(arena, &costs->classes, n);
        costs->order = rc_hardest_first(arena, costs);
    }
    if (!rc_run_allocated(run, arena))
        return false;
    for (int32_t v = 0; problem->size && v < n; v++)
        costs->sizes_differ |= problem->size[v] != problem->size[0];
    double cells = pairs->has_tables ? (double)n * pairs->sites.stride : 0;
    double entries = n + (double)(pairs->start[n] + costs->classes.start[n]);
    double totals = (double)costs->classes.cell_count;
    costs->pass_work = costs->rounds * (10 * entries + cells + totals / 10);
    *option = (rc_option){.kind = &GENERAL_STATE,
                          .costs = costs,
                          .bytes = costs->rounds * (16 * cells + 12 * totals + 30 * entries)};
    return true;
}
