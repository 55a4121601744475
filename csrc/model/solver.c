/* The solver handle and its options, validated on the way in. */
#include "solver.h"

const char *rc_error_message(rc_error error) {
    switch (error) {
    case RC_OK:
        return "no error";
    case RC_ERROR_ARGUMENT:
        return "an argument is null or out of range";
    case RC_ERROR_MEMORY:
        return "out of memory";
    case RC_ERROR_UNSUPPORTED:
        return "this method cannot honor side constraints";
    }
    return "unknown error";
}

rc_error rc_solver_new(const rc_instance *instance, int32_t colors, rc_solver **out) {
    if (out)
        *out = NULL;
    if (!out || !instance || colors < 1 || colors > RC_MAX_COLORS)
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_solver *solver = *out = RC_NEW(&arena, rc_solver, 1);
    if (!solver)
        return RC_ERROR_MEMORY;
    *solver = (rc_solver){.problem = {.instance = instance, .n = instance->n, .colors = colors},
                          .arena = arena,
                          .threads = 1,
                          .seconds = INFINITY,
                          .target = instance->gains,
                          .iterations = -1};
    return rc_set_genetic(solver, 20, 0.6, 0.1, RC_DECODER_CHEAPEST);
}

void rc_solver_free(rc_solver *solver) {
    if (!solver)
        return;
    rc_arena_free(&solver->pin_arena);
    rc_arena_free(&solver->cost_arena);
    rc_arena_free(&solver->move_arena);
    rc_arena_free(&solver->capacity_arena);
    rc_arena_free(&solver->minimum_arena);
    rc_arena_free(&solver->group_arena);
    rc_arena_free(&solver->term_arena);
    rc_arena_free(&solver->arena);
}

rc_error rc_set_seed(rc_solver *solver, uint64_t seed) {
    if (!solver)
        return RC_ERROR_ARGUMENT;
    solver->seed = seed;
    return RC_OK;
}

rc_error rc_set_threads(rc_solver *solver, int32_t threads) {
    if (!solver || threads < 1 || threads > RC_MAX_THREADS)
        return RC_ERROR_ARGUMENT;
    solver->threads = threads;
    return RC_OK;
}

rc_error rc_set_limits(rc_solver *solver, double seconds, int64_t iterations) {
    if (!solver || !(seconds >= 0))
        return RC_ERROR_ARGUMENT;
    solver->seconds = seconds;
    solver->iterations = iterations;
    return RC_OK;
}

rc_error rc_set_target(rc_solver *solver, double target) {
    if (!solver || !isfinite(target))
        return RC_ERROR_ARGUMENT;
    solver->target = target;
    solver->has_target = true;
    return RC_OK;
}

rc_error rc_set_monitor(rc_solver *solver, rc_monitor monitor, void *context) {
    if (!solver)
        return RC_ERROR_ARGUMENT;
    solver->monitor = monitor;
    solver->context = context;
    return RC_OK;
}

rc_error rc_set_genetic(rc_solver *solver, int32_t population, double crossover_rate, double mutation_rate,
                        rc_decoder_rule rule) {
    bool are_rates = crossover_rate >= 0 && crossover_rate <= 1 && mutation_rate >= 0 && mutation_rate <= 1;
    if (!solver || population < 1 || !are_rates ||
        (rule != RC_DECODER_CHEAPEST && rule != RC_DECODER_FIRST_FIT))
        return RC_ERROR_ARGUMENT;
    solver->population = population;
    solver->crossover_rate = crossover_rate;
    solver->mutation_rate = mutation_rate;
    solver->rule = rule;
    return RC_OK;
}

bool rc_is_coloring(const rc_problem *problem, const int32_t *coloring, bool partial) {
    if (problem->n && !coloring)
        return false;
    for (int32_t v = 0; v < problem->n; v++)
        if (coloring[v] < (partial ? -1 : 0) || coloring[v] >= problem->colors)
            return false;
    return true;
}

static bool splits_a_group(const rc_solver *solver, const int32_t *coloring, int32_t *by_group) {
    for (int32_t v = 0; v < solver->problem.n; v++)
        by_group[solver->group[v]] = coloring[v];
    for (int32_t v = 0; v < solver->problem.n; v++)
        if (by_group[solver->group[v]] != coloring[v])
            return true;
    return false;
}

rc_error rc_evaluate(const rc_solver *solver, const int32_t *coloring, double *objective) {
    if (!solver || !objective || !rc_is_coloring(&solver->problem, coloring, false))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_tally tally = rc_tally_new(&arena, &solver->problem);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    if (!error)
        *objective = rc_objective(&solver->problem, &tally, coloring);
    if (!error && solver->group && splits_a_group(solver, coloring, tally.next))
        *objective = INFINITY;
    rc_arena_free(&arena);
    return error;
}
