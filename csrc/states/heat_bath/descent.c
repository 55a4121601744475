#include "descent.h"

#define DESCENT_GAIN 0.02 /* a pass that gains less of the way to the target ends a descent */

double rc_pass_work(const rc_problem *problem) {
    double entries = (double)rc_instance_entries(problem->instance);
    return entries * rc_neighbor_work(problem->instance) + 80.0 * problem->n;
}

/* False if the run was aborted on the way. */
static bool visit_all(rc_run *run, rc_visitor *visitor) {
    for (int32_t v = 0; v < visitor->problem->n && !rc_run_aborted(run); v++) {
        rc_visit(visitor, v);
        if (visitor->work > RC_ROUND / 8 || v + 1 == visitor->problem->n) {
            rc_run_spend(run, visitor->work);
            visitor->work = 0;
        }
    }
    return !rc_run_aborted(run);
}

void rc_greedy(rc_run *run, int32_t *coloring) {
    rc_arena arena = {0};
    rc_visitor visitor;
    rc_visitor_init(&visitor, &arena, run->problem, rc_fork(&run->random));
    if (rc_run_allocated(run, &arena)) {
        rc_visitor_load(&visitor, NULL);
        visit_all(run, &visitor);
        RC_COPY(coloring, visitor.color, run->problem->n);
        rc_run_offer(run, coloring);
    }
    rc_arena_free(&arena);
}

void rc_descend_from(rc_run *run, rc_visitor *visitor, const int32_t *coloring, int32_t passes) {
    visitor->temperature = 0;
    visitor->conflict_weight = INFINITY;
    rc_visitor_load(visitor, coloring);
    double last = INFINITY, target = run->solver->target;
    for (int32_t i = 0; i < passes && !run->stopped; i++) {
        visit_all(run, visitor);
        double objective = rc_run_offer(run, visitor->color);
        rc_run_spend(run, rc_pass_work(run->problem) / 2);
        if (!(objective - target <= (1 - DESCENT_GAIN) * (last - target)))
            return;
        last = objective;
    }
}

void rc_descend(rc_run *run) {
    rc_arena arena = {0};
    rc_visitor visitor;
    rc_visitor_init(&visitor, &arena, run->problem, rc_fork(&run->random));
    /* A dense pass is slow, and annealing uses the time better. */
    double affordable = 0.05 * rc_run_left(run) / rc_pass_work(run->problem);
    if (rc_run_allocated(run, &arena))
        rc_descend_from(run, &visitor, run->best, (int32_t)fmax(1, fmin(RC_DESCENT_PASSES, affordable)));
    rc_arena_free(&arena);
}
