#include "walk.h"

#include <assert.h>

#define TICK 3e4
/* Plans of up to this many seats are copied at every record. Larger ones set too many, and wait until the
 * work since the last copy is this many recounts. */
#define COPIED_AT_ONCE 2000
#define RECOUNTS_BETWEEN_COPIES 20
/* How far into a group's list a partner is sought. The lists keep changing order, so a short way will do. */
#define DEEPEST 16
/* A broken rule's price. A low one lets the walk cross between valid plans, but it must come back. It rises
 * and falls by these e-folds in a run, falls only early, and stays above some temperatures. */
#define PRICE_RISE 16
#define PRICE_FALL 4
#define LAST_FALL 0.7
#define LEAST_PRICE 4

typedef struct {
    int32_t round, vertex, from;
} step_made;

typedef struct {
    rc_state state;
    rc_seating seating;
    rc_random random;
    const int32_t *origin; /* a plan to go to before walking on, or null */
    size_t seats_copied;
    /* The move that is being tried: its steps, to take them back, the bill before them, and their price. */
    step_made *steps;
    size_t step_count;
    rc_bill before;
    double price;
    double next_copy, target;
} walk;

static bool accepts(walk *self, double price) {
    double temperature = self->state.temperature;
    return price <= 0 || (price < 20 * temperature && price < -temperature * log(rc_uniform(&self->random)));
}

/* Whether a group keeps within its limits when its load changes by this much. */
static bool holds(const rc_seating *seating, int32_t round, int32_t group, double change) {
    const rc_problem *problem = seating->costs->problem;
    double load = seating->load[rc_table_of(seating, round, group)] + change;
    return group == seating->bench ||
           (load <= problem->capacity[group] && (!problem->minimum || load >= problem->minimum[group]));
}

static bool both_hold(const rc_seating *seating, int32_t round, int32_t from, int32_t to, double moved) {
    return holds(seating, round, from, -moved) && holds(seating, round, to, moved);
}

/* One of the group's members, leaving out the `newest`; -1 if there is none. */
static int32_t some_member(walk *self, int32_t round, int32_t group, int32_t newest) {
    rc_seating *seating = &self->seating;
    size_t table = rc_table_of(seating, round, group);
    int32_t choices = seating->heads[table] - newest, v = seating->first[table];
    if (choices <= 0)
        return -1;
    int32_t depth = newest + rc_below(&self->random, RC_MIN(choices, DEEPEST));
    seating->work += 10 + 2.0 * depth;
    while (depth--)
        v = seating->next[rc_seat(seating, round, v)];
    return v;
}

/* ---- Larger moves are made step by step, and taken back if they are refused. ---- */

static void step(walk *self, int32_t round, int32_t v, int32_t to) {
    if (!self->step_count) {
        self->before = self->seating.bill;
        self->price = 0;
    }
    self->steps[self->step_count++] = (step_made){round, v, rc_group_of(&self->seating, round, v)};
    self->price += rc_seating_move(&self->seating, round, v, to);
}

static void settle(walk *self) {
    if (self->step_count && !accepts(self, self->price)) {
        for (step_made *made = self->steps + self->step_count; made-- > self->steps;)
            rc_seating_put(&self->seating, made->round, made->vertex, made->from);
        self->seating.bill = self->before;
    }
    self->step_count = 0;
}

static void exchange(walk *self, int32_t round, int32_t u, int32_t v) {
    int32_t one = rc_group_of(&self->seating, round, u), other = rc_group_of(&self->seating, round, v);
    if (one != other) {
        step(self, round, u, other);
        step(self, round, v, one);
    }
}

/* A large vertex goes to another group, and others come back from there: until the limits hold or, with
 * `evens_out`, until they have made up for it. */
static void try_one_for_several(walk *self, int32_t round, int32_t v, int32_t to, bool evens_out) {
    rc_seating *seating = &self->seating;
    int32_t from = rc_group_of(seating, round, v), partner;
    const double *load = &seating->load[rc_table_of(seating, round, to)], load_before = *load;
    step(self, round, v, to);
    while ((evens_out || !both_hold(seating, round, from, to, 0)) && *load > load_before &&
           (partner = some_member(self, round, to, 1)) >= 0)
        step(self, round, partner, from);
    settle(self);
}

/* Two groups change places in one round. */
static void try_groups(walk *self, int32_t round, int32_t one, int32_t other) {
    rc_seating *seating = &self->seating;
    size_t table = rc_table_of(seating, round, one);
    int32_t staying = seating->heads[rc_table_of(seating, round, other)], arrived = seating->heads[table];
    if (one == other || one == seating->bench || staying + arrived > 4 * DEEPEST)
        return;
    while (seating->first[table] >= 0)
        step(self, round, seating->first[table], other);
    while (staying--)
        step(self, round, some_member(self, round, other, arrived), one);
    settle(self);
}

static void try_in_every_round(walk *self, int32_t u, int32_t v) {
    for (int32_t round = 0; round < self->seating.rounds; round++)
        exchange(self, round, u, v);
    settle(self);
}

/* Someone who sits out of this round trades turns with one who sits out of another, which keeps them fair. */
static void try_turns(walk *self, int32_t round, int32_t other_round) {
    const rc_seating *seating = &self->seating;
    int32_t u = some_member(self, round, seating->bench, 0),
            v = some_member(self, other_round, seating->bench, 0);
    if (u < 0 || v < 0 || round == other_round)
        return;
    exchange(self, round, u, v);
    exchange(self, other_round, u, v);
    settle(self);
}

/* A group that v has a reason to join, or -1. Among many groups, chance alone would seldom offer it. */
static int32_t wanted_group(walk *self, int32_t round, int32_t v) {
    const rc_seating *seating = &self->seating;
    const rc_rounds_costs *costs = seating->costs;
    size_t person = (size_t)costs->people.item[costs->people.start[v]];
    int32_t home =
        costs->job->move_costs ? costs->job->homes[(size_t)round * (size_t)costs->job->people + person] : -1;
    int32_t links = (int32_t)(costs->pairs.start[v + 1] - costs->pairs.start[v]), other = -1;
    if (costs->problem->pin && costs->problem->pin[v] >= 0)
        return costs->problem->pin[v];
    if (home >= 0 && home < seating->bench && home != rc_group_of(seating, round, v))
        return home;
    if (links && rc_bits(&self->random) & 1) {
        const rc_link *link = &costs->pairs.links[costs->pairs.start[v] + rc_below(&self->random, links)];
        other = link->weight < 0 ? link->other : -1;
    } else if (costs->classes.term_count > 1) {
        other = rc_draw_peer(&costs->classes, &self->random, v);
    }
    return other < 0 ? -1 : rc_group_of(seating, round, other);
}

static void try_one(walk *self, int32_t round, int32_t v, int32_t partner, uint64_t dice) {
    rc_seating *seating = &self->seating;
    const double *size = seating->costs->problem->size;
    int32_t from = rc_group_of(seating, round, v), to = rc_group_of(seating, round, partner);
    bool has_bench = seating->costs->job->turns;
    int32_t wanted = dice % 4 == 0 ? wanted_group(self, round, v) : -1;
    if (wanted >= 0 && wanted != from)
        partner = some_member(self, round, to = wanted, 0);
    else if (dice / 16 % 16 == 0) /* an empty group has no member to be found by */
        partner = some_member(self, round, to = rc_below(&self->random, seating->bench + has_bench), 0);
    if (to == from)
        return;
    /* Sizes that are right stay so. Those that are wrong are left to the price. */
    bool is_free = seating->terms_bill.faults && !both_hold(seating, round, from, to, 0);
    if (dice / 4 % 4 == 0 && (is_free || both_hold(seating, round, from, to, size[v])))
        partner = -1;
    double moved = size[v] - (partner >= 0 ? size[partner] : 0);
    bool fits = !moved || is_free || both_hold(seating, round, from, to, moved), evens_out = dice / 256 % 2;
    if (moved > 0 && partner >= 0 && (evens_out || !fits)) {
        try_one_for_several(self, round, v, to, evens_out);
        return;
    }
    if (!fits)
        return;
    rc_bill change;
    if (!accepts(self, rc_seating_price(seating, round, v, to, partner, &change)))
        return;
    rc_seating_put(seating, round, v, to);
    if (partner >= 0)
        rc_seating_put(seating, round, partner, from);
    seating->bill.cost += change.cost;
    seating->bill.faults += change.faults;
}

static void try_a_move(walk *self) {
    rc_seating *seating = &self->seating;
    const rc_recipe *recipe = &self->state.recipe;
    rc_random *random = &self->random;
    int32_t round = rc_below(random, seating->rounds);
    int32_t u = rc_below(random, seating->n), v = rc_below(random, seating->n);
    uint64_t dice = rc_bits(random), kind = dice >> 58; /* one of 64 */
    seating->work += 25;
    if (kind < (recipe->swaps ? 2u : 32u) && seating->costs->has_places)
        try_groups(self, round, rc_group_of(seating, round, u), rc_below(random, seating->bench));
    else if (!recipe->swaps || (kind < 4 && recipe->chains))
        try_in_every_round(self, u, v);
    else if (kind < 6 && seating->costs->job->turns)
        try_turns(self, round, rc_below(random, seating->rounds));
    else
        try_one(self, round, u, v, dice);
}

/* ---- What the driver calls. ---- */

static void keep_if_best(walk *self) {
    rc_state *state = &self->state;
    rc_seating *seating = &self->seating;
    double cost = rc_seating_cost(seating), seats = (double)rc_seat(seating, seating->rounds, 0);
    if (!rc_seating_is_valid(seating))
        return;
    if (cost <= self->target) {
        /* Sums drift. If the recount does not agree, only a better plan may end a run. */
        state->keeps = state->is_done = true;
        self->target = cost - state->blur;
    } else if (state->work + seating->work < self->next_copy) {
        return;
    }
    if (!rc_is_new_best(state, cost))
        return;
    rc_seating_write(seating, state->best);
    seating->work += seats;
    if (seats > COPIED_AT_ONCE)
        self->next_copy = state->work + RECOUNTS_BETWEEN_COPIES * seating->costs->recount_work;
}

static rc_state *create(rc_arena *arena, const void *shared, rc_random *random, bool is_first) {
    const rc_rounds_costs *costs = shared;
    walk *self = RC_NEW(arena, walk, 1);
    (void)is_first;
    if (!self)
        return NULL;
    rc_seating_open(&self->seating, arena, costs);
    self->steps = RC_NEW(arena, step_made, (size_t)costs->problem->n + 2 * (size_t)costs->job->rounds);
    self->random = rc_fork(random);
    self->state.tick = TICK;
    self->state.unit = 1;
    self->state.blur = 1e-7 * (costs->job->prices[1] + costs->job->rounds * costs->classes.empty_cost);
    self->target = costs->target + self->state.blur;
    return &self->state;
}

/* Going to the start may take long, so it is done piece by piece in the sweeps. */
static bool begin(rc_state *state, const int32_t *start) {
    walk *self = (walk *)state;
    self->origin = start;
    self->seats_copied = 0;
    self->seating.rule_price = state->setting.rule_price;
    return true;
}

static void go_towards_origin(walk *self, double work) {
    rc_seating *seating = &self->seating;
    size_t seats = rc_seat(seating, seating->rounds, 0), n = (size_t)seating->n;
    for (; self->seats_copied < seats && seating->work < work; self->seats_copied++, seating->work += 2) {
        size_t seat = self->seats_copied;
        int32_t group = self->origin[seat] < 0 ? seating->bench : self->origin[seat];
        rc_seating_move(seating, (int32_t)(seat / n), (int32_t)(seat % n), group);
    }
    if (self->seats_copied == seats)
        self->origin = NULL;
}

static double sweep(rc_state *state, double work) {
    walk *self = (walk *)state;
    rc_seating *seating = &self->seating;
    double tries = 0;
    seating->work = 0;
    if (self->origin)
        go_towards_origin(self, work);
    for (; !self->origin && seating->work < work && !state->is_done; tries++) {
        keep_if_best(self);
        if (!state->is_done)
            try_a_move(self);
    }
    state->work += seating->work;
    state->is_valid = rc_seating_is_valid(seating);
    state->energy = rc_seating_cost(seating) +
                    state->setting.rule_price * (double)(seating->bill.faults + seating->terms_bill.faults);
    return tries;
}

static void adjust(rc_state *state, double factor, double step) {
    double *price = &((walk *)state)->seating.rule_price;
    state->temperature *= factor;
    if (!state->is_valid)
        *price *= exp(PRICE_RISE * step);
    else if (state->progress < LAST_FALL)
        *price = fmax(*price * exp(-PRICE_FALL * step), LEAST_PRICE * state->temperature);
}

/* A large plan's last gains have not been copied yet. */
static double finish(rc_state *state, rc_run *run) {
    walk *self = (walk *)state;
    double cost = rc_seating_cost(&self->seating);
#ifdef RC_DEBUG
    rc_seating_write(&self->seating, run->offered);
    double recount = rc_run_recount(run, run->offered);
    assert(rc_seating_is_valid(&self->seating) ? fabs(recount - cost) <= state->blur + 1e-9 * fabs(cost)
                                               : recount == INFINITY);
#endif
    if (!rc_seating_is_valid(&self->seating) || cost >= fmin(state->best_energy, run->best_objective))
        return INFINITY;
    rc_seating_write(&self->seating, state->best);
    return rc_run_offer(run, state->best);
}

const rc_state_kind RC_ROUNDS_STATE = {create, begin, sweep, adjust, NULL, finish};

void rc_walk_write(const rc_state *state, int32_t *plan) {
    rc_seating_write(&((const walk *)state)->seating, plan);
}
