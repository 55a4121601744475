/* The solver handle and its options, validated on the way in. */
#include "solver.h"

#include <float.h>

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

const rc_error_detail *rc_last_error(const rc_solver *solver) {
    static const rc_error_detail no_solver = {"solver", RC_WHOLE_ARGUMENT, "solver is null"};
    return solver ? solver->detail : &no_solver;
}

rc_error rc_solver_new(const rc_instance *instance, int32_t colors, rc_solver **out) {
    if (out)
        *out = NULL;
    if (!out || !instance || colors < 1 || colors > RC_MAX_COLORS)
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_solver *solver = RC_NEW(&arena, rc_solver, 1);
    rc_error_detail *detail = RC_NEW(&arena, rc_error_detail, 1);
    if (arena.failed) {
        rc_arena_free(&arena);
        return RC_ERROR_MEMORY;
    }
    *detail = (rc_error_detail){"", RC_WHOLE_ARGUMENT, ""};
    *out = solver;
    *solver = (rc_solver){.problem = {.instance = instance, .n = instance->n, .colors = colors},
                          .detail = detail,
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
    if (!solver || !rc_check_integer(solver->detail, "threads", threads, 1, RC_MAX_THREADS))
        return RC_ERROR_ARGUMENT;
    solver->threads = threads;
    return RC_OK;
}

rc_error rc_set_limits(rc_solver *solver, double seconds, int64_t iterations) {
    if (!solver || !rc_check_number(solver->detail, "seconds", RC_WHOLE_ARGUMENT, seconds,
                                    (rc_allowed){0, DBL_MAX, true}))
        return RC_ERROR_ARGUMENT;
    solver->seconds = seconds;
    solver->iterations = iterations;
    return RC_OK;
}

rc_error rc_set_target(rc_solver *solver, double target) {
    if (!solver || !rc_check_number(solver->detail, "target", RC_WHOLE_ARGUMENT, target,
                                    (rc_allowed){-DBL_MAX, DBL_MAX, false}))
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
    rc_allowed rates = {0, 1, false};
    if (!solver || !rc_check_integer(solver->detail, "population", population, 1, INT32_MAX) ||
        !rc_check_number(solver->detail, "crossover_rate", RC_WHOLE_ARGUMENT, crossover_rate, rates) ||
        !rc_check_number(solver->detail, "mutation_rate", RC_WHOLE_ARGUMENT, mutation_rate, rates) ||
        !rc_check_integer(solver->detail, "rule", rule, RC_DECODER_CHEAPEST, RC_DECODER_FIRST_FIT))
        return RC_ERROR_ARGUMENT;
    solver->population = population;
    solver->crossover_rate = crossover_rate;
    solver->mutation_rate = mutation_rate;
    solver->rule = rule;
    return RC_OK;
}

bool rc_check_coloring(const rc_solver *solver, const char *argument, const int32_t *coloring, bool partial) {
    return rc_check_indices(solver->detail, argument, coloring, solver->problem.n, partial ? -1 : 0,
                            solver->problem.colors);
}

bool rc_check_method(const rc_solver *solver, const int32_t *start, const int32_t *coloring,
                     const rc_outcome *outcome) {
    return solver && (!start || rc_check_coloring(solver, "start", start, true)) &&
           (!solver->problem.n || rc_check_given(solver->detail, "coloring", coloring)) &&
           rc_check_given(solver->detail, "outcome", outcome);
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
    if (!solver || !rc_check_coloring(solver, "coloring", coloring, false) ||
        !rc_check_given(solver->detail, "objective", objective))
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
