/* The large vertices settle early, while it is hot, and which way they settle decides much of the final cost.
 * So a long run has several replicas to a thread. */
#include "chain_state.h"

#include <stdlib.h>

#include "chain_moves.h"

#define SMALL_QUANTILE 0.1
#define LEAST_COOLING 30    /* from the first temperature to the last, where all changes are alike */
#define TICKS 400           /* a run */
#define LARGEST_MATRIX 5000 /* vertices, with penalties */
#define LARGEST_BYTES 2e8
enum { SAMPLES = 4096 };

static rc_state *create(rc_arena *arena, const void *costs, rc_random *random, bool is_first) {
    rc_chain_table *table = RC_NEW(arena, rc_chain_table, 1);
    (void)is_first;
    if (!table)
        return NULL;
    *table = rc_chain_table_new(arena, costs, rc_fork(random));
    table->samples = RC_NEW(arena, double, SAMPLES);
    table->state.unit = table->costs->unit;
    table->state.is_valid = true;
    return &table->state;
}

static int ascending(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/* Hotter or colder wastes time on colorings that are random, or that no longer move. */
static rc_setting measure_setting(rc_chain_table *table) {
    double *changes = table->samples, sum = 0;
    int32_t count = rc_sample_trades(table, changes, SAMPLES, table->state.length / 2);
    qsort(changes, (size_t)count, sizeof *changes, ascending);
    for (int32_t i = 0; i < count; i++)
        sum += changes[i];
    double hot = count ? RC_CHAINS_HOT * sum / count : 1;
    double cold = count ? RC_CHAINS_COLD * changes[(int32_t)(SMALL_QUANTILE * count)] : 1;
    return (rc_setting){.temperature = hot, .last_temperature = fmin(cold, hot / LEAST_COOLING)};
}

static bool begin(rc_state *state, const int32_t *coloring) {
    rc_chain_table *table = (rc_chain_table *)state;
    if (!rc_chain_table_load(table, coloring))
        return false;
    if (!state->temperature) {
        state->setting = state->settled = measure_setting(table);
        state->temperature = state->setting.temperature;
    }
    state->tick = fmin(RC_ROUND / 8, fmax(state->length / TICKS, 1e3));
    /* The sums are floats. */
    state->blur = 1e-3 * state->unit * (fabs(state->energy) + state->temperature);
    return true;
}

static double sweep(rc_state *state, double work) {
    rc_chain_table *table = (rc_chain_table *)state;
    rc_trade(table, work);
    if (rc_is_new_best(state, state->energy))
        RC_COPY(state->best, table->color, table->costs->n);
    return 1;
}

static void adjust(rc_state *state, double factor, double step) {
    (void)step;
    state->temperature *= factor;
}

static void follow(rc_state *state, const rc_state *leader) {
    rc_chain_table_load((rc_chain_table *)state, ((const rc_chain_table *)leader)->color);
}

static const rc_state_kind CHAIN_STATE = {create, begin, sweep, adjust, follow, NULL};

/* A chain's own pairs then cost the same after a trade as before. */
static bool is_symmetric_and_finite(const rc_pair_term *term) {
    size_t count = (size_t)term->blocks.count;
    for (size_t a = 0; term->shape == RC_TABLE && a < count; a++)
        for (size_t b = 0; b < a + (term->blocks.of != NULL); b++)
            if (term->table[a * count + b] != term->table[b * count + a] ||
                term->table[a * count + b] == INFINITY)
                return false;
    return term->shape == RC_TABLE;
}

void rc_plan_chains(rc_driver *driver, rc_arena *arena) {
    const rc_problem *problem = driver->run->problem;
    const rc_instance *instance = problem->instance;
    double cells = (double)problem->n * problem->colors;
    if (problem->colors < 2 || instance->gains || problem->terms.pair_count > 1 ||
        (double)instance->conflicts.start[problem->n] <= RC_TIGHT * cells ||
        (problem->terms.pair_count && !is_symmetric_and_finite(problem->terms.pairs)) ||
        (rc_has_penalties(instance) && problem->n > LARGEST_MATRIX) ||
        (double)problem->n * problem->n / 2 + 20 * cells > LARGEST_BYTES)
        return;
    rc_chain_costs *costs = RC_NEW(arena, rc_chain_costs, 1);
    if (!costs || !rc_chain_costs_init(costs, arena, driver->run))
        return;
    driver->options[driver->count++] = (rc_option){.kind = &CHAIN_STATE,
                                                   .costs = costs,
                                                   .recipe = {.resamplings = RC_RESAMPLINGS},
                                                   .bytes = rc_chain_table_bytes(costs),
                                                   .replica_work = RC_REPLICA_WORK * cells};
}
