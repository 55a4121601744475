/* rc_solve's bound, against trying every coloring. */
#include "support.h"

static sample drawn;

static double least_objective(const rc_solver *solver, int32_t n, int32_t colors) {
    int32_t coloring[MOST] = {0};
    double least = INFINITY, objective;
    while (!coloring[n]) {
        CHECK(!rc_evaluate(solver, coloring, &objective));
        least = fmin(least, objective);
        for (int32_t v = 0; ++coloring[v] == colors; v++)
            coloring[v] = 0;
    }
    return least;
}

/* Returns whether there was a valid coloring. */
static int the_bound_holds_on_any_budget(int storage, uint64_t seed) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[MOST], pairs[] = {2, 5, 3, 6};
    double bound;
    draw_sample(&drawn, storage, 7, 0.4, 0.8, seed);
    if (storage != PRODUCT && seed % 2)
        shift_penalties(&drawn, -0.5);
    CHECK(!instance_of(&drawn, storage, &instance) && !rc_solver_new(instance, 3, &solver));
    CHECK(seed % 3 || !constrain(solver, 7, 3, 1));
    CHECK(seed % 5 || !rc_set_together(solver, 1, pairs));
    CHECK(seed < 20 || !add_terms(solver));
    double least = least_objective(solver, 7, 3);
    for (int64_t iterations = 0; iterations <= 8000; iterations = 20 * iterations + !iterations) {
        CHECK(!rc_set_limits(solver, INFINITY, iterations));
        CHECK(!rc_solve(solver, NULL, coloring, &outcome, &bound));
        CHECK(bound <= least + 1e-9 && least <= outcome.objective + 1e-9 && bound <= outcome.objective);
    }
    CHECK(outcome.found ? outcome.objective - bound < 1e-9 : bound == INFINITY);
    rc_solver_free(solver);
    rc_instance_free(instance);
    return outcome.found;
}

typedef struct {
    double last;
    int calls, stop_at;
} watch;

static int see_improvements(void *context, const int32_t *coloring, double objective) {
    watch *self = context;
    CHECK(self->calls != self->stop_at && (coloring ? objective < self->last : objective == self->last));
    self->last = objective;
    return ++self->calls == self->stop_at;
}

static void a_monitor_sees_one_run(int stop_at) {
    rc_instance *instance;
    rc_solver *solver;
    rc_outcome outcome;
    int32_t coloring[MOST];
    double bound;
    watch seen = {INFINITY, 0, stop_at};
    draw_sample(&drawn, DENSE, 14, 0.1, 1, 1);
    CHECK(!instance_of(&drawn, DENSE, &instance) && !rc_solver_new(instance, 4, &solver));
    CHECK(!rc_set_monitor(solver, see_improvements, &seen) && !rc_set_limits(solver, INFINITY, 2000));
    CHECK(!rc_solve(solver, NULL, coloring, &outcome, &bound));
    CHECK(stop_at > 0 ? outcome.stop == RC_STOP_MONITOR : bound == seen.last && bound == outcome.objective);
    rc_solver_free(solver);
    rc_instance_free(instance);
}

int main(void) {
    int found = 0;
    for (uint64_t seed = 0; seed < 30; seed++)
        for (int storage = SPARSE; storage <= DENSE; storage++)
            found += the_bound_holds_on_any_budget(storage, seed);
    CHECK(found > 10 && found < 80);
    a_monitor_sees_one_run(-1);
    a_monitor_sees_one_run(1);
    a_monitor_sees_one_run(3);
    puts("solve: ok");
    return 0;
}
