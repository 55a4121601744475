#include "run.h"

#include "../base/system.h"

#define POLL_INTERVAL 2e6

rc_error rc_run_open(rc_run *run, const rc_solver *solver, double default_work) {
    if (!solver)
        return RC_ERROR_ARGUMENT;
    *run = (rc_run){.solver = solver,
                    .problem = &solver->problem,
                    .random = {rc_mix(solver->seed)},
                    .length = (size_t)solver->problem.n,
                    .began = rc_clock(),
                    .work_limit = solver->seconds < INFINITY ? INFINITY : default_work,
                    .best_objective = INFINITY};
    if (solver->iterations >= 0)
        run->work_limit = (double)solver->iterations * RC_WORK_PER_ITERATION;
    run->tally = rc_tally_new(&run->arena, run->problem);
    run->best = RC_NEW(&run->arena, int32_t, run->problem->n);
    run->offered = RC_NEW(&run->arena, int32_t, run->problem->n);
    return rc_run_allocated(run, &run->arena) ? RC_OK : rc_run_close(run);
}

rc_error rc_run_close(rc_run *run) {
    rc_arena_free(&run->arena);
    return run->out_of_memory ? RC_ERROR_MEMORY : RC_OK;
}

rc_error rc_run_begin(rc_run *run, const rc_solver *solver, const int32_t *start, int32_t *coloring,
                      rc_outcome *outcome, double default_work) {
    if (!rc_check_method(solver, start, coloring, outcome))
        return RC_ERROR_ARGUMENT;
    rc_error error = rc_run_open(run, solver, default_work);
    if (!error && (start || !run->problem->n))
        rc_run_offer(run, start ? start : run->best);
    return error;
}

rc_error rc_run_end(rc_run *run, int32_t *coloring, rc_outcome *outcome) {
    *outcome = (rc_outcome){.found = run->best_objective < INFINITY,
                            .objective = run->best_objective,
                            .iterations = (int64_t)(run->work / RC_WORK_PER_ITERATION),
                            .stop = run->stop};
    if (outcome->found && run->length)
        RC_COPY(coloring, run->best, run->length);
    return rc_run_close(run);
}

void rc_run_stop(rc_run *run, rc_stop reason) {
    if (!run->stopped || run->stop == RC_STOP_ITERATIONS || reason == RC_STOP_MONITOR)
        run->stop = reason;
    run->stopped = true;
}

bool rc_run_allocated(rc_run *run, const rc_arena *arena) {
    if (arena->failed)
        run->stopped = run->out_of_memory = true;
    return !arena->failed;
}

bool rc_run_aborted(const rc_run *run) {
    return run->out_of_memory || run->stop == RC_STOP_MONITOR || run->stop == RC_STOP_TIME;
}

static void notify(rc_run *run, const int32_t *coloring) {
    const rc_solver *solver = run->solver;
    if (solver->monitor && run->stop != RC_STOP_MONITOR &&
        solver->monitor(solver->context, coloring, run->best_objective)) {
        rc_run_stop(run, RC_STOP_MONITOR);
        run->is_accepted = coloring != NULL;
    }
}

bool rc_run_poll(rc_run *run) {
    notify(run, NULL);
    if (rc_clock() - run->began >= run->solver->seconds)
        rc_run_stop(run, RC_STOP_TIME);
    return !rc_run_aborted(run);
}

bool rc_run_spend(rc_run *run, double work) {
    run->work += work;
    if (run->work >= run->work_limit)
        rc_run_stop(run, RC_STOP_ITERATIONS);
    if (run->work >= run->next_poll) {
        run->next_poll = run->work + POLL_INTERVAL;
        rc_run_poll(run);
    }
    return !run->stopped;
}

bool rc_run_recount_with(rc_run *run, size_t length, double (*recount)(void *, const int32_t *),
                         void *context) {
    run->length = length;
    run->recount = recount;
    run->recount_context = context;
    run->best = RC_NEW(&run->arena, int32_t, length);
    run->offered = RC_NEW(&run->arena, int32_t, length);
    return rc_run_allocated(run, &run->arena);
}

double rc_run_recount(rc_run *run, const int32_t *solution) {
    return run->recount ? run->recount(run->recount_context, solution)
                        : rc_objective(run->problem, &run->tally, solution);
}

double rc_run_offer(rc_run *run, const int32_t *coloring) {
    double objective = rc_run_recount(run, coloring);
    if (!(objective < run->best_objective) || run->is_accepted)
        return objective;
    RC_COPY(run->offered, coloring, run->length);
    if (!run->recount)
        rc_fill_empty_colors(run->problem, &run->tally, run->offered);
    if (memcmp(run->offered, coloring, run->length * sizeof *coloring))
        objective = rc_run_recount(run, run->offered);
    RC_COPY(run->best, run->offered, run->length);
    run->best_objective = objective;
    notify(run, run->best);
    if (objective <= run->solver->target + fabs(run->solver->target) * RC_TARGET_SLACK)
        rc_run_stop(run, RC_STOP_TARGET);
    return objective;
}

double rc_run_now(const rc_run *run) {
    return run->work_limit < INFINITY ? run->work : (rc_clock() - run->began) * 1e9;
}

double rc_run_left(const rc_run *run) {
    double end = run->work_limit < INFINITY ? run->work_limit : run->solver->seconds * 1e9;
    return fmax(end - rc_run_now(run), 0);
}

void rc_run_share(rc_run *run, rc_solver *solver, double share) {
    double allowed = share * rc_run_left(run);
    bool by_work = run->work_limit < INFINITY;
    solver->seconds = by_work ? INFINITY : allowed * 1e-9;
    solver->iterations = by_work ? (int64_t)(allowed / RC_WORK_PER_ITERATION) : -1;
    solver->seed = rc_bits(&run->random);
}

bool rc_run_lets_finish(rc_run *run) {
    return rc_run_poll(run) ||
           (run->stop == RC_STOP_TIME && run->work_limit == INFINITY && !run->out_of_memory);
}
