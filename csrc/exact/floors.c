/* The least that each term can cost by itself, whatever the coloring. */
#include "bounds.h"

double rc_least_class_cost(rc_run *run, const rc_class_term *term) {
    rc_arena scratch = {0};
    double breach = term->shape->floor ? term->shape->floor(&scratch, term) : 0;
    rc_run_allocated(run, &scratch);
    rc_arena_free(&scratch);
    rc_run_spend(run, 100 + 20.0 * (double)term->count + 20.0 * term->range_count);
    return breach ? term->cost * breach : 0;
}

double rc_least_pair_costs(const rc_terms *terms) {
    double gains = 0, costs = 0, count = 0;
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int64_t i = 0; i < terms->pairs[t].count; i++, count++) {
            double least = rc_least_pair_cost(&terms->pairs[t], i);
            gains += fmin(least, 0);
            costs += fmax(least, 0);
        }
    return costs + gains - (costs - gains) * (count + 1) * 0x1p-53;
}

double rc_least_class_costs(rc_run *run) {
    const rc_terms *terms = &run->problem->terms;
    double total = 0;
    for (int32_t t = 0; t < terms->class_count && !rc_run_aborted(run); t++) {
        double least = rc_least_class_cost(run, &terms->classes[t]);
        total += least < INFINITY ? least : 0;
    }
    return total * (1 - terms->class_count * 0x1p-53);
}

rc_error rc_bound_terms(rc_solver *solver, double *bound) {
    rc_run run;
    rc_error error = rc_run_open(&run, solver, INFINITY);
    if (error)
        return error;
    *bound = rc_least_pair_costs(&solver->problem.terms) + rc_least_class_costs(&run);
    *bound -= fabs(*bound) * 0x1p-52;
    return rc_run_close(&run);
}
