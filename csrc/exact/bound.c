/* Lower bounds that take a small share of the time. */
#include <stdlib.h>

#include "../model/arguments.h"
#include "../model/levels.h"
#include "bounds.h"
#include "messages.h"

#define DEFAULT_WORK 3e8
enum { MOST_RANKED_CELLS = 1 << 23 };

static double product_bound(rc_run *run) {
    const rc_instance *instance = run->problem->instance;
    if (instance->constant)
        return instance->scale * rc_even_pairs(instance->n, run->problem->colors);
    double *weights = RC_CLONE(&run->arena, instance->weights, instance->n);
    if (!rc_run_allocated(run, &run->arena))
        return 0;
    return instance->scale * rc_level_out(weights, instance->n, run->problem->colors).bound;
}

/* A class has no more vertices than the smallest that fit, and no fewer than the largest that fill it. */
static void limit_class_sizes(rc_run *run, rc_shares *table) {
    const rc_problem *problem = run->problem;
    double *sizes = problem->capacity ? RC_CLONE(&run->arena, problem->size, problem->n) : NULL;
    table->most = problem->n;
    if (!sizes)
        return;
    double room = 0, needed = problem->minimum ? INFINITY : 0;
    for (int32_t color = 0; color < problem->colors; color++) {
        room = fmax(room, problem->capacity[color] * (1 + 1e-9));
        needed = problem->minimum ? fmin(needed, problem->minimum[color] * (1 - 1e-9)) : 0;
    }
    qsort(sizes, (size_t)problem->n, sizeof *sizes, rc_ascending);
    for (table->most = 1, room -= sizes[0]; table->most < problem->n && sizes[table->most] <= room;)
        room -= sizes[table->most++];
    while (needed > 0 && table->fewest < table->most)
        needed -= sizes[problem->n - ++table->fewest];
}

static double whole_graph_bound(rc_run *run) {
    int32_t n = run->problem->n, colors = run->problem->colors;
    if (12.0 * n * n > rc_run_left(run))
        return -INFINITY;
    rc_shares table = {0};
    limit_class_sizes(run, &table);
    /* The table may stop short of the largest class only if a larger class never costs less. */
    table.width = run->problem->instance->gains ? table.most : RC_MIN(table.most, 2 * (n / colors) + 8);
    if ((double)n * table.width > MOST_RANKED_CELLS)
        return -INFINITY;
    table.least = RC_NEW(&run->arena, double, n * table.width);
    double *row = RC_NEW(&run->arena, double, n);
    while (rc_run_allocated(run, &run->arena) && table.rows < n &&
           rc_run_spend(run, 8.0 * n + 50 * table.width)) {
        rc_penalty_row(run->problem->instance, table.rows, row);
        rc_add_share_row(&table, row, n, table.rows);
    }
    return table.rows == n ? rc_share_bound(&table, colors) : -INFINITY;
}

double rc_least_color_costs(rc_run *run) {
    const rc_problem *problem = run->problem;
    double total = 0, *costs = RC_NEW(&run->arena, double, problem->colors);
    bool any = rc_run_allocated(run, &run->arena) && (problem->color_costs.start || problem->home);
    for (int32_t v = 0; any && v < problem->n && rc_run_spend(run, 2.0 * problem->colors); v++) {
        double least = INFINITY;
        rc_color_costs(problem, v, costs);
        for (int32_t color = 0; color < problem->colors; color++)
            least = RC_MIN(costs[color], least);
        total += least < INFINITY ? least : 0;
    }
    return total;
}

rc_error rc_bound_with_sharing(rc_solver *solver, double sharing, double *bound) {
    rc_run run;
    if (!solver || !rc_check_given(solver->detail, "bound", bound))
        return RC_ERROR_ARGUMENT;
    rc_error error = rc_run_open(&run, solver, DEFAULT_WORK);
    if (error)
        return error;
    const rc_instance *instance = solver->problem.instance;
    double related = rc_least_pair_costs(&solver->problem.terms) + sharing, pairs = 0;
    double own = rc_least_class_costs(&run), of_colors = rc_least_color_costs(&run);
    double by_messages = rc_bound_by_messages(&run, rc_has_penalties(instance) ? 0.4 : 0.9);
    /* Both bound the same relations and color costs, so only one of them may count. */
    if (by_messages > related + of_colors)
        related = by_messages;
    else
        own += of_colors;
    if (instance->gains) {
        pairs = instance->gains * (1 + RC_BOUND_ROUNDING);
        if (solver->problem.capacity)
            pairs = fmax(pairs, whole_graph_bound(&run));
    } else if (instance->n > solver->problem.colors) {
        if (instance->storage == RC_PRODUCT)
            pairs = product_bound(&run);
        if (instance->storage == RC_SPARSE)
            pairs = rc_dense_groups_bound(&run);
        bool nearly_full = (double)rc_instance_entries(instance) >= 0.5 * instance->n * instance->n;
        if (instance->storage != RC_SPARSE || nearly_full)
            pairs = fmax(pairs, whole_graph_bound(&run));
        if (instance->storage == RC_DENSE)
            pairs = fmax(pairs, rc_fitted_level_bound(&run));
    }
    *bound = own + pairs + related;
    /* Where gains cancel costs, the rounding of each is no longer small beside their sum. */
    if (pairs < 0 || related < 0)
        *bound -= (own + sharing + fmax(pairs, 0) + fmax(related, 0)) * (instance->n + 4.0) * 0x1p-52;
    return rc_run_close(&run);
}

rc_error rc_lower_bound(rc_solver *solver, double *bound) {
    return rc_bound_with_sharing(solver, 0, bound);
}
