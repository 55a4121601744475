/* The default search: a valid coloring, a quick descent, another form of the problem if that will search
 * better, and then annealing on each part that can stand alone. */
#include "../color/color.h"
#include "../presolve/divide.h"
#include "../presolve/merge.h"
#include "../presolve/restate.h"
#include "../states/descent.h"
#include "strategy.h"

#define FIRST_COLORING_WORK 1e10 /* however small the instance, a tight one may need this */
#define FEWEST_PASSES 60
/* Under limits on the sizes, eviction wins on structured graphs and annealing on random ones. These are their
 * shares of the budget that is left, and eviction has the rest. */
#define EVICTING 0.1
#define ANNEALING 0.85

/* A moment for a small instance, about 10 s for most, and in proportion for the very largest. */
static double default_work(const rc_solver *solver) {
    if (!solver)
        return 0;
    const rc_instance *instance = solver->problem.instance;
    double n = instance->n, pass = (double)rc_instance_entries(instance) * rc_neighbor_work(instance);
    return fmax(fmin(8e9, 1e6 + 4e3 * n * n * n), FEWEST_PASSES * pass);
}

static void find_first(rc_run *run, const int32_t *start) {
    const rc_problem *problem = run->problem;
    if (rc_terms_have_rules(&problem->terms)) {
        if (run->best_objective == INFINITY)
            rc_satisfy_terms(run, start);
        return;
    }
    if (problem->capacity && problem->instance->conflicts.start[problem->n] &&
        run->best_objective == INFINITY) {
        rc_color(run, start, EVICTING);
        if (run->best_objective == INFINITY)
            rc_color_by_annealing(run, ANNEALING);
    }
    if (!run->stopped || !run->work)
        rc_color(run, start, 1);
}

static rc_error find_coloring(rc_solver *solver, const int32_t *start, int32_t *coloring,
                              rc_outcome *outcome) {
    rc_run run;
    rc_error error = rc_run_begin(&run, solver, start, coloring, outcome, FIRST_COLORING_WORK);
    if (error)
        return error;
    find_first(&run, start);
    return rc_run_end(&run, coloring, outcome);
}

static rc_error search_as(bool restates, rc_solver *solver, const int32_t *start, int32_t *coloring,
                          rc_outcome *outcome);

static rc_error search_plainly(rc_solver *solver, const int32_t *start, int32_t *coloring,
                               rc_outcome *outcome) {
    return search_as(false, solver, start, coloring, outcome);
}

static rc_error search(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return search_as(true, solver, start, coloring, outcome);
}

static rc_error search_as(bool restates, rc_solver *solver, const int32_t *start, int32_t *coloring,
                          rc_outcome *outcome) {
    rc_run run;
    rc_error error =
        rc_run_begin(&run, solver, start, coloring, outcome, fmax(FIRST_COLORING_WORK, default_work(solver)));
    if (error)
        return error;
    find_first(&run, start);
    if (solver->iterations < 0 && solver->seconds == INFINITY)
        run.work_limit = fmin(run.work_limit, run.work + default_work(solver));
    restates &= !rc_has_terms(run.problem);
    if (!run.stopped && !rc_has_terms(run.problem))
        rc_descend(&run);
    if (!run.stopped && restates)
        rc_search_below_huge_costs(&run, search_plainly);
    if (!run.stopped && restates)
        rc_search_even_classes(&run, search_plainly);
    if (!run.stopped && restates)
        rc_search_extreme_sizes(&run, search_plainly);
    if (!run.stopped)
        rc_solve_in_parts(&run, rc_improve, true);
    if (run.best_objective < INFINITY && run.stop != RC_STOP_MONITOR && run.stop != RC_STOP_TARGET &&
        !run.out_of_memory)
        rc_rename_classes(&run);
    return rc_run_end(&run, coloring, outcome);
}

rc_error rc_find_coloring(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return rc_call_on_groups(find_coloring, solver, start, coloring, outcome);
}

rc_error rc_search(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return rc_call_on_groups(search, solver, start, coloring, outcome);
}
