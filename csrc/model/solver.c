/* The solver handle: options and side constraints, validated on the way in. */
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

static bool are_amounts(const double *values, int64_t count, bool may_be_infinite) {
    if (count && !values)
        return false;
    for (int64_t i = 0; i < count; i++)
        if (!rc_is_amount(values[i]) && !(may_be_infinite && values[i] == INFINITY))
            return false;
    return true;
}

/* Puts a fresh arena in the place of an old one, unless it failed. */
static bool adopt(rc_arena *old, rc_arena *fresh) {
    bool complete = !fresh->failed;
    rc_arena_free(complete ? old : fresh);
    if (complete)
        *old = *fresh;
    return complete;
}

rc_error rc_set_pins(rc_solver *solver, const int32_t *pins) {
    if (!solver || !rc_is_coloring(&solver->problem, pins, true))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    int32_t *copy = RC_CLONE(&arena, pins, solver->problem.n);
    if (!adopt(&solver->pin_arena, &arena))
        return RC_ERROR_MEMORY;
    solver->problem.pin = copy;
    return RC_OK;
}

rc_error rc_set_color_costs(rc_solver *solver, int64_t count, const int32_t *vertices, const int32_t *colors,
                            const double *costs) {
    if (!solver || count < 0 || (count && (!vertices || !colors)) || !are_amounts(costs, count, true))
        return RC_ERROR_ARGUMENT;
    rc_problem *problem = &solver->problem;
    for (int64_t i = 0; i < count; i++)
        if (vertices[i] < 0 || vertices[i] >= problem->n || colors[i] < 0 || colors[i] >= problem->colors)
            return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_lists lists = {.start = RC_NEW(&arena, int64_t, problem->n + 2)};
    if (arena.failed)
        return RC_ERROR_MEMORY;
    for (int64_t i = 0; i < count; i++)
        lists.start[vertices[i] + 2]++;
    rc_lists_reserve(&arena, &lists, problem->n, true);
    if (!adopt(&solver->cost_arena, &arena))
        return RC_ERROR_MEMORY;
    for (int64_t i = 0; i < count; i++) {
        int64_t entry = lists.start[vertices[i] + 1]++;
        lists.item[entry] = colors[i];
        lists.value[entry] = costs[i];
    }
    problem->color_costs = lists;
    return RC_OK;
}

rc_error rc_set_move_costs(rc_solver *solver, const int32_t *homes, const double *costs) {
    if (!solver || !rc_is_coloring(&solver->problem, homes, true) ||
        !are_amounts(costs, solver->problem.n, false))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    int32_t *home = RC_CLONE(&arena, homes, solver->problem.n);
    double *move_cost = RC_CLONE(&arena, costs, solver->problem.n);
    if (!adopt(&solver->move_arena, &arena))
        return RC_ERROR_MEMORY;
    solver->problem.home = home;
    solver->problem.move_cost = move_cost;
    return RC_OK;
}

rc_error rc_set_capacities(rc_solver *solver, const double *capacities, const double *sizes) {
    if (!solver || !are_amounts(capacities, solver->problem.colors, true) ||
        (sizes && !are_amounts(sizes, solver->problem.n, false)))
        return RC_ERROR_ARGUMENT;
    rc_problem *problem = &solver->problem;
    rc_arena arena = {0};
    double *capacity = RC_NEW(&arena, double, problem->colors),
           *size = RC_NEW(&arena, double, problem->n);
    if (!adopt(&solver->capacity_arena, &arena))
        return RC_ERROR_MEMORY;
    for (int32_t color = 0; color < problem->colors; color++)
        capacity[color] = capacities[color] * (1 + RC_CAPACITY_SLACK);
    for (int32_t v = 0; v < problem->n; v++)
        size[v] = sizes ? sizes[v] : 1;
    problem->capacity = capacity;
    problem->size = size;
    return RC_OK;
}

rc_error rc_evaluate(const rc_solver *solver, const int32_t *coloring, double *objective) {
    if (!solver || !objective || !rc_is_coloring(&solver->problem, coloring, false))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_tally tally = rc_tally_new(&arena, &solver->problem);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    if (!error)
        *objective = rc_objective(&solver->problem, &tally, coloring);
    rc_arena_free(&arena);
    return error;
}
