#include "table_state.h"

#include "mend.h"
#include "moves.h"
#include "weights.h"

#define TICK 25e3 /* work between settings of the temperature */

/* Mending begins once nothing proper was seen for a while: early if weight has stopped helping, else late. */
#define PATIENCE 0.05
#define STRAIN 2.5 /* the conflict weight, beside the one that it settled at */
#define EARLY_MENDING 0.5
#define LATE_MENDING 0.92
#define POLISH 3 /* ticks among proper colorings after mending, to win back what that cost */

/* For a run that ends with conflicts broken: work for each vertex at least, or this share of the run. */
#define LEAST_REPAIR 500.0
#define REPAIR_SHARE 0.03

typedef struct {
    rc_mover mover;
    rc_mender mender;
    double last_proper, weight_before_mending;
    double swaps_owed, chains_owed;
    int32_t next_vertex;
} table_state;

static rc_state *create(rc_arena *arena, const void *costs, rc_random *random, bool is_first) {
    const rc_landscape *landscape = costs;
    table_state *self = RC_NEW(arena, table_state, 1);
    if (!self)
        return NULL;
    rc_mover_init(&self->mover, arena, landscape, rc_fork(random), is_first);
    rc_mender_init(&self->mender, arena, landscape->problem, rc_fork(random));
    rc_state *state = &self->mover.table.state;
    state->tick = TICK + 20.0 * RC_MIN(landscape->n, landscape->has_conflicts ? INT32_MAX : 5000) +
                  (landscape->limits.most ? 500.0 * landscape->colors : 0);
    state->repricing_work = rc_base_weight_work(&self->mover.table);
    state->unit = 1 / landscape->scale;
    state->blur = rc_landscape_blur(landscape);
    return state;
}

static bool begin(rc_state *state, const int32_t *coloring) {
    table_state *self = (table_state *)state;
    rc_mover *mover = &self->mover;
    self->last_proper = 0;
    if (!mover->table.landscape->has_conflicts)
        state->recipe.broken = 0;
    mover->strict = state->recipe.broken == 0 && mover->table.landscape->has_conflicts;
    rc_set_temperature(mover, state->temperature);
    rc_loads_reset(&mover->table.loads, state->temperature, state->recipe.spill > 0);
    rc_table_load(&mover->table, coloring, mover->strict ? INFINITY : state->setting.rule_price);
    return !(mover->strict && mover->table.broken);
}

static void follow(rc_state *state, const rc_state *leader) {
    rc_mover *mover = &((table_state *)state)->mover;
    const rc_table *leading = (const rc_table *)leader;
    rc_table_recolor(&mover->table, leading->color);
    if (leading->landscape->has_conflicts)
        rc_table_set_base_weight(&mover->table, leading->base_weight);
    rc_set_temperature(mover, leader->temperature);
}

/* Returns the number of passes made. A pass tries every vertex in every color. */
static double make_moves(table_state *self, double work) {
    rc_mover *mover = &self->mover;
    const rc_state *state = &mover->table.state;
    const rc_landscape *landscape = mover->table.landscape;
    int32_t n = landscape->n, colors = landscape->colors;
    double swaps = state->recipe.swaps * colors,
           chains = landscape->has_conflicts ? state->recipe.chains * n : 0;
    if (!landscape->dense) /* the same share of the time, though each try is far shorter */
        swaps *= 0.1 * n * n / (double)(landscape->weight_count + 10 * (size_t)n);
    double end = state->work + work, passes = 0;
    do {
        double share = rc_try_moves(mover);
        for (self->swaps_owed += swaps * share; self->swaps_owed >= 1; self->swaps_owed--) {
            rc_try_swaps(mover, self->next_vertex);
            self->next_vertex = self->next_vertex + 1 < n ? self->next_vertex + 1 : 0;
        }
        for (self->chains_owed += chains * share; self->chains_owed >= 1; self->chains_owed--) {
            int32_t v = rc_below(&mover->random, n);
            rc_try_chain(mover, v, rc_below(&mover->random, colors));
        }
        passes += share;
    } while (state->work < end);
    return passes;
}

static void mend(table_state *self, double work) {
    rc_mover *mover = &self->mover;
    rc_state *state = &mover->table.state;
    state->steered = state->progress;
    if (!rc_mend_advance(&self->mender, &mover->table, work))
        return;
    state->is_repairing = false;
    self->last_proper = state->prices.progress = state->progress;
    rc_keep_if_best(mover);
    mover->strict = true;
    make_moves(self, POLISH * work);
    rc_keep_if_best(mover);
    mover->strict = false;
    rc_table_set_base_weight(&mover->table, self->weight_before_mending);
    state->uphill = 0;
}

static double sweep(rc_state *state, double work) {
    table_state *self = (table_state *)state;
    if (state->is_repairing) {
        mend(self, work);
        return 0;
    }
    double passes = make_moves(self, work);
    state->faults = self->mover.table.broken;
    state->is_valid = rc_table_is_valid(&self->mover.table);
    return passes * self->mover.table.landscape->n;
}

static void steer_class_prices(rc_table *table, double step) {
    rc_state *state = &table->state;
    double spill = state->recipe.spill * fmax(0, 1 - pow(state->progress / RC_RULES_WHOLE, 2));
    double gain = fmin(state->recipe.repricing * step, 0.5) * (state->progress > RC_RULES_WHOLE ? 3 : 1);
    rc_loads_steer(&table->loads, state->temperature, spill, gain);
    rc_table_read_leaving_gains(table);
    state->work += 60.0 * table->landscape->colors + (table->leaving_gain ? table->landscape->n : 0);
}

static bool is_stuck(const table_state *self) {
    const rc_table *table = &self->mover.table;
    bool strained = table->base_weight > STRAIN * table->state.settled.rule_price;
    return table->broken && table->state.progress > self->last_proper + PATIENCE &&
           table->state.progress > (strained ? EARLY_MENDING : LATE_MENDING);
}

static void adjust(rc_state *state, double factor, double step) {
    table_state *self = (table_state *)state;
    rc_mover *mover = &self->mover;
    rc_table *table = &mover->table;
    double before = state->temperature;
    rc_keep_if_best(mover);
    rc_set_temperature(mover, before * factor);
    if (state->progress < RC_RULES_WHOLE)
        rc_loads_scale(&table->loads, state->temperature / before);
    if (table->loads.of)
        steer_class_prices(table, step);
    if (state->rule_price != table->base_weight)
        rc_table_set_base_weight(table, ceil(state->rule_price));
    state->energy = (double)table->energy;
    if (!table->broken)
        self->last_proper = state->progress;
    if (is_stuck(self)) {
        state->is_repairing = state->was_stuck = true;
        self->weight_before_mending = table->base_weight;
        rc_mend_begin(&self->mender, table);
    }
}

static double finish(rc_state *state, rc_run *run) {
    table_state *self = (table_state *)state;
    rc_evictor *evictor = &self->mender.evictor;
    if (state->best_energy < INFINITY &&
        (!run->problem->capacity || rc_run_recount(run, state->best) < INFINITY))
        return INFINITY;
    double before = evictor->work, objective = INFINITY;
    double work = fmax(REPAIR_SHARE * state->length, LEAST_REPAIR * run->problem->n);
    rc_evictor_load(evictor, self->mover.table.color);
    if (rc_evictor_advance(evictor, fmin(work, 5 * RC_ROUND))) {
        RC_COPY(state->best, evictor->color, run->problem->n);
        objective = rc_run_offer(run, state->best);
    }
    rc_run_spend(run, evictor->work - before);
    return objective;
}

/* A class is worth the usual cost of its vertices, less what they do cost. */
static void appraise(rc_state *state, double *worth) {
    rc_table *table = (rc_table *)state;
    const rc_landscape *landscape = table->landscape;
    rc_table_recolor(table, state->best);
    double usual = 2 * fmax((double)table->energy, 0) / landscape->n;
    for (int32_t v = 0; v < landscape->n; v++)
        worth[v] = usual * landscape->importance[v] - rc_own_cost(table, v) / 2.0;
}

const rc_state_kind RC_TABLE_STATE = {create,           begin,  sweep,  adjust,
                                      rc_table_reweigh, follow, finish, appraise};
