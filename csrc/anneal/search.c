/* The default search: a valid coloring, a quick descent, another form of the problem if that will search
 * better, and then annealing on each part that can stand alone. */
#include "../color/color.h"
#include "../color/pack.h"
#include "../presolve/divide.h"
#include "../presolve/merge.h"
#include "../presolve/restate.h"
#include "../states/general/general_search.h"
#include "../states/heat_bath/descent.h"
#include "../states/heat_bath/heat_bath.h"
#include "../states/lanes/lane_state.h"
#include "../states/multilevel/multilevel.h"
#include "../states/table/recipes.h"
#include "tuning.h"

#define FIRST_COLORING_WORK 1e10 /* however small the instance, a tight one may need this */
#define USUAL_WORK 8e9
#define FEWEST_PASSES 60
/* Under limits on the sizes, eviction wins on structured graphs and annealing on random ones. These are their
 * shares of the budget that is left, and eviction has the rest. */
#define EVICTING 0.1
#define ANNEALING 0.85
/* Packing only avoids the other rules and cannot mend them, so among many it gets this share. */
#define PACKING_AMONG_RULES 0.05

/* A moment for a small instance, about 10 s for most, and in proportion for the very largest. */
static double default_work(const rc_solver *solver) {
    const rc_instance *instance = solver->problem.instance;
    double n = instance->n, pass = (double)rc_instance_entries(instance) * rc_neighbor_work(instance);
    return fmax(fmin(USUAL_WORK, 1e6 + 4e3 * n * n * n), FEWEST_PASSES * pass);
}

static void pack(rc_run *run, const int32_t *start) {
    const rc_problem *problem = run->problem;
    bool has_rules = rc_terms_have_rules(&problem->terms);
    /* A short repair first, which stays close to the start and to the cheapest colors. */
    if (!has_rules)
        rc_color(run, start, 0);
    rc_pack(run, has_rules || rc_has_many_conflicts(problem) ? PACKING_AMONG_RULES : RC_PACKING_SHARE);
}

static void find_first(rc_run *run, const int32_t *start) {
    const rc_problem *problem = run->problem;
    if (run->best_objective == INFINITY && rc_needs_packing(problem))
        pack(run, start);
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

/* Spends the rest of a run that has a valid coloring, on the state that suits its problem. */
static void anneal(rc_run *run) {
    while (!run->stopped) {
        rc_arena arena = {0};
        rc_landscape landscape;
        if (rc_has_terms(run->problem))
            rc_anneal_terms(run, &arena);
        else if (!rc_landscape_suits(run))
            rc_anneal_heat_bath(run, &arena);
        else if (rc_landscape_init(&landscape, &arena, run, rc_ceiling_of(run)) &&
                 !rc_anneal_lanes(run, &arena, &landscape))
            rc_anneal_tables(run, &arena, &landscape);
        rc_run_allocated(run, &arena);
        rc_arena_free(&arena);
    }
}

static rc_error search_as(bool restates, rc_solver *solver, const int32_t *start, int32_t *coloring,
                          rc_outcome *outcome);

static rc_error search_plainly(rc_solver *solver, const int32_t *start, int32_t *coloring,
                               rc_outcome *outcome) {
    return search_as(false, solver, start, coloring, outcome);
}

static void coarsen_or_anneal(rc_run *run) {
    rc_search_coarsened(run, search_plainly);
    anneal(run);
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
    /* A first coloring that took all of a tiny budget still gets one pass of descent. */
    if (restates && run.stop == RC_STOP_ITERATIONS && run.best_objective < INFINITY && !run.out_of_memory &&
        !rc_has_terms(run.problem))
        run.stopped = false;
    if (!run.stopped && !rc_has_terms(run.problem))
        rc_descend(&run);
    if (!run.stopped && restates)
        rc_search_below_huge_costs(&run, search_plainly);
    if (!run.stopped && restates)
        rc_search_even_classes(&run, search_plainly);
    if (!run.stopped && restates)
        rc_search_level_classes(&run, search_plainly);
    if (!run.stopped && restates)
        rc_search_extreme_sizes(&run, search_plainly);
    if (!run.stopped)
        rc_solve_in_parts(&run, restates ? coarsen_or_anneal : anneal, true);
    if (run.best_objective < INFINITY && run.stop != RC_STOP_MONITOR && run.stop != RC_STOP_TARGET &&
        !run.out_of_memory)
        rc_rename_classes(&run);
    return rc_run_end(&run, coloring, outcome);
}

/* What can be said more simply with no change of meaning is, before the method sees it. */
static rc_error call_simplified(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                                rc_outcome *outcome) {
    if (!solver)
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    rc_solver simplified = *solver;
    simplified.problem = rc_quota_as_limits(&arena, &solver->problem);
    rc_error error =
        arena.failed ? RC_ERROR_MEMORY : rc_call_on_groups(method, &simplified, start, coloring, outcome);
    rc_arena_free(&arena);
    return error;
}

rc_error rc_find_coloring(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return call_simplified(find_coloring, solver, start, coloring, outcome);
}

rc_error rc_search(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    return call_simplified(search, solver, start, coloring, outcome);
}
