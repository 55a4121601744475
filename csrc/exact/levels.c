/* Where a pair costs the product of its two weights, a coloring costs half of the sum of its classes' squared
 * weights, less a constant. That is least when the classes weigh the same. A matrix that is nearly such a
 * product, as the risks of exams are, has nearly the same bound. */
#include <stdlib.h>

#include "bounds.h"

enum { FITTING_PASSES = 12 };
#define PASS_WORK 2.0 /* for each entry */

/* The least sum of the squares of so many totals that add up to `sum`. */
static double least_squares(double sum, int32_t totals, bool are_whole) {
    if (!are_whole)
        return sum * sum / totals;
    double larger = fmod(sum, totals), level = (sum - larger) / totals;
    return (totals - larger) * level * level + larger * (level + 1) * (level + 1);
}

/* Heavy vertices stand alone and the rest level out, as if they could be poured. Whole weights give whole
 * totals. The weights are reordered. */
double rc_level_bound(double *weights, int32_t n, int32_t colors) {
    double sum = 0, squares = 0, best = 0;
    bool are_whole = true;
    qsort(weights, (size_t)n, sizeof *weights, rc_ascending);
    /* Leaving vertices out is valid too: the lightest i + 1 share what the heavy ones leave. */
    for (int32_t i = 0; i < n; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
        are_whole = are_whole && weights[i] == floor(weights[i]) && sum < 0x1p53;
        int32_t shared = colors - (n - 1 - i);
        if (shared < 1 || weights[i] > sum / shared)
            continue;
        double least = least_squares(sum, shared, are_whole);
        bool is_exact = are_whole && least < 0x1p53;
        best = (least * (is_exact ? 1 : 1 - RC_BOUND_ROUNDING - n * 0x1p-51) - squares) / 2;
    }
    return fmax(best, 0);
}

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
    return rc_level_bound(weights, n, run->problem->colors) - shortfall * (1 + n * 0x1p-51);
}
