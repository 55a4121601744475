#include "restate.h"

static int pass_on(void *context, const int32_t *coloring, double objective) {
    rc_run *run = context;
    (void)objective;
    if (coloring)
        rc_run_offer(run, coloring);
    return !rc_run_lets_finish(run) || run->stop == RC_STOP_TARGET;
}

rc_solver rc_solver_for(const rc_run *run, const rc_instance *instance) {
    rc_solver solver = *run->solver;
    solver.problem.instance = instance;
    solver.target = instance == run->problem->instance
                        ? solver.target
                        : instance->gains + rc_terms_floor(&solver.problem.terms);
    return solver;
}

double rc_delegate(rc_run *run, rc_method method, rc_solver solver, double share, const int32_t *start,
                   int32_t *coloring) {
    rc_arena arena = {0};
    rc_outcome outcome = {.objective = INFINITY};
    int32_t *found = RC_NEW(&arena, int32_t, run->problem->n);
    if (rc_run_allocated(run, &arena) && !run->stopped) {
        /* The run's best changes on the way, so the method gets a copy of its start. */
        if (start)
            RC_COPY(found, start, run->problem->n);
        rc_run_share(run, &solver, share);
        solver.monitor = pass_on;
        solver.context = run;
        arena.failed = method(&solver, start ? found : NULL, found, &outcome) != RC_OK;
        if (rc_run_allocated(run, &arena) && outcome.found)
            rc_run_offer(run, found);
        if (!arena.failed && outcome.found && coloring)
            RC_COPY(coloring, found, run->problem->n);
        rc_run_spend(run, (double)(outcome.iterations + 1) * RC_WORK_PER_ITERATION);
        rc_run_poll(run);
    }
    rc_arena_free(&arena);
    return outcome.objective;
}

void rc_color_by_annealing(rc_run *run, double share) {
    const rc_instance *given = run->problem->instance;
    rc_arena arena = {0};
    rc_instance soft = {.n = given->n, .storage = RC_SPARSE, .penalties = given->conflicts};
    soft.conflicts.start = RC_NEW(&arena, int64_t, given->n + 1);
    soft.penalties.value = RC_NEW(&arena, double, given->conflicts.start[given->n]);
    rc_solver solver = rc_solver_for(run, &soft);
    rc_lists *costs = &solver.problem.color_costs;
    int64_t listed = costs->start ? costs->start[given->n] : 0;
    costs->value = RC_CLONE(&arena, costs->value, listed);
    if (rc_run_allocated(run, &arena)) {
        for (int64_t e = 0; e < given->conflicts.start[given->n]; e++)
            soft.penalties.value[e] = 1;
        for (int64_t e = 0; e < listed; e++)
            costs->value[e] = costs->value[e] < INFINITY ? 0 : INFINITY;
        solver.problem.home = NULL;
        solver.problem.terms = (rc_terms){0};
        solver.target = 0;
        solver.counts_faults = true;
        rc_delegate(run, rc_search, solver, share, NULL, NULL);
    }
    rc_arena_free(&arena);
}
