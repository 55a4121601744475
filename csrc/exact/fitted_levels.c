/* A matrix that is nearly a product of weights, as the risks of exams are, has nearly the bound of one. */
#include "../model/levels.h"
#include "bounds.h"

enum { FITTING_PASSES = 12 };
#define PASS_WORK 2.0 /* for each entry */

/* Gives each vertex in turn the weight that fits its row best, as a ratio of sums. Returns the largest
 * change. */
static double fit_weights(rc_run *run, double *weights) {
    int32_t n = run->problem->n;
    double change = 0;
    for (int32_t v = 0; v < n && rc_run_spend(run, PASS_WORK * n); v++) {
        const double *row = rc_matrix_row(run->problem->instance, v);
        double penalties = 0, others = 0, before = weights[v];
        weights[v] = 0;
        for (int32_t u = 0; u < n; u++) {
            penalties += row[u] < INFINITY ? row[u] : 0;
            others += row[u] < INFINITY ? weights[u] : 0;
        }
        weights[v] = penalties > 0 && others > 0 ? fmin(penalties / others, 1e100) : 0;
        change = fmax(change, fabs(weights[v] - before) / (weights[v] + before + 1e-300));
    }
    return change;
}

double rc_fitted_level_bound(rc_run *run) {
    int32_t n = run->problem->n;
    double *weights = RC_NEW(&run->arena, double, n), pass = PASS_WORK * n * n, shortfall = 0,
           usual = 0;
    if (!rc_run_allocated(run, &run->arena) || 4 * pass > rc_run_left(run))
        return -INFINITY;
    for (int32_t v = 0; v < n; v++) {
        double penalty = rc_matrix_row(run->problem->instance, v)[(v + 1) % n];
        usual += penalty > 0 && penalty < INFINITY ? penalty / n : 0;
    }
    for (int32_t v = 0; v < n; v++)
        weights[v] = usual > 0 ? sqrt(usual) : 1;
    for (int passes = 0; passes < FITTING_PASSES && 3 * pass < rc_run_left(run); passes++)
        if (fit_weights(run, weights) < 1e-5)
            break;
    /* A pair that costs less than its product can lower the objective by the difference, and no more. */
    for (int32_t v = 0; v < n && rc_run_spend(run, PASS_WORK * v); v++) {
        const double *row = rc_matrix_row(run->problem->instance, v);
        double own = 0, raised = weights[v] * (1 + 0x1p-50);
        for (int32_t u = 0; u < v; u++)
            own += RC_MAX(raised * weights[u] - row[u], 0);
        shortfall += own;
    }
    if (run->stopped)
        return -INFINITY;
    return rc_level_out(weights, n, run->problem->colors).bound - shortfall * (1 + n * 0x1p-51);
}
