/* A solver's side constraints, validated on the way in. */
#include "solver.h"

/* Puts a fresh arena in the place of an old one, unless it failed. */
static bool adopt(rc_arena *old, rc_arena *fresh) {
    bool complete = !fresh->failed;
    rc_arena_free(complete ? old : fresh);
    if (complete)
        *old = *fresh;
    return complete;
}

rc_error rc_set_pins(rc_solver *solver, const int32_t *pins) {
    if (!solver || !rc_check_coloring(solver, "pins", pins, true))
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
    if (!solver || !rc_check_count(solver->detail, "count", count) ||
        !rc_check_indices(solver->detail, "vertices", vertices, count, 0, solver->problem.n) ||
        !rc_check_indices(solver->detail, "colors", colors, count, 0, solver->problem.colors) ||
        !rc_check_numbers(solver->detail, "costs", costs, count, RC_AMOUNTS_OR_INFINITY))
        return RC_ERROR_ARGUMENT;
    rc_problem *problem = &solver->problem;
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
    if (!solver || !rc_check_coloring(solver, "homes", homes, true) ||
        !rc_check_numbers(solver->detail, "costs", costs, solver->problem.n, RC_AMOUNTS))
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
    if (!solver ||
        !rc_check_numbers(solver->detail, "capacities", capacities, solver->problem.colors,
                          RC_AMOUNTS_OR_INFINITY) ||
        (sizes && !rc_check_numbers(solver->detail, "sizes", sizes, solver->problem.n, RC_AMOUNTS)))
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

/* Takes over minimums that lie in a fresh arena. They need sizes, so there are capacities too, if only
 * endless. */
static rc_error adopt_minimums(rc_solver *solver, rc_arena *fresh, double *minimum) {
    rc_problem *problem = &solver->problem;
    if (!problem->capacity) {
        rc_arena scratch = {0};
        double *endless = fresh->failed ? NULL : RC_NEW(&scratch, double, problem->colors);
        for (int32_t color = 0; endless && color < problem->colors; color++)
            endless[color] = INFINITY;
        fresh->failed = !endless || rc_set_capacities(solver, endless, NULL);
        rc_arena_free(&scratch);
    }
    if (!adopt(&solver->minimum_arena, fresh))
        return RC_ERROR_MEMORY;
    problem->minimum = minimum;
    return RC_OK;
}

rc_error rc_set_min_sizes(rc_solver *solver, const double *minimums) {
    if (!solver ||
        !rc_check_numbers(solver->detail, "minimums", minimums, solver->problem.colors, RC_AMOUNTS))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    double *minimum = RC_NEW(&arena, double, solver->problem.colors);
    for (int32_t color = 0; minimum && color < solver->problem.colors; color++)
        minimum[color] = minimums[color] * (1 - RC_CAPACITY_SLACK);
    return adopt_minimums(solver, &arena, minimum);
}

rc_error rc_set_even(rc_solver *solver) {
    if (!solver)
        return RC_ERROR_ARGUMENT;
    rc_problem *problem = &solver->problem;
    double total = problem->size ? 0 : problem->n;
    for (int32_t v = 0; problem->size && v < problem->n; v++) {
        bool is_whole = problem->size[v] == floor(problem->size[v]);
        if (!is_whole || (total += problem->size[v]) >= 1 / RC_CAPACITY_SLACK) {
            rc_refuse(solver->detail, "sizes", v,
                      is_whole ? "makes the total too large to share evenly"
                               : "is not a whole number, which even sizes need");
            return RC_ERROR_ARGUMENT;
        }
    }
    rc_arena arena = {0};
    double *minimum = RC_NEW(&arena, double, problem->colors);
    for (int32_t color = 0; minimum && color < problem->colors; color++)
        minimum[color] = fmax(floor(total / problem->colors), problem->minimum ? problem->minimum[color] : 0);
    rc_error error = adopt_minimums(solver, &arena, minimum);
    for (int32_t color = 0; !error && color < problem->colors; color++)
        problem->capacity[color] = fmin(ceil(total / problem->colors), problem->capacity[color]);
    return error;
}

/* The lowest vertex that v has been joined to. The path there is halved on the way. */
static int32_t leader_of(int32_t *parent, int32_t v) {
    for (; parent[v] != v; v = parent[v])
        parent[v] = parent[parent[v]];
    return v;
}

rc_error rc_set_together(rc_solver *solver, int64_t count, const int32_t *pairs) {
    if (!solver || !rc_check_count(solver->detail, "count", count) ||
        !rc_check_pairs(solver->detail, "pairs", pairs, count, solver->problem.n))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    int32_t n = solver->problem.n, *group = RC_NEW(&arena, int32_t, n);
    if (!adopt(&solver->group_arena, &arena))
        return RC_ERROR_MEMORY;
    for (int32_t v = 0; v < n; v++)
        group[v] = v;
    for (int64_t i = 0; i < count; i++) {
        int32_t a = leader_of(group, pairs[2 * i]), b = leader_of(group, pairs[2 * i + 1]);
        group[RC_MAX(a, b)] = RC_MIN(a, b);
    }
    /* A vertex points at a lower one, which by then has its group's number. */
    solver->groups = 0;
    for (int32_t v = 0; v < n; v++)
        group[v] = group[v] == v ? solver->groups++ : group[group[v]];
    solver->group = count ? group : NULL;
    return RC_OK;
}
