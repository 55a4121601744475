/* rc_solve: a bound, a search that stops if it meets the bound, and a proof if the instance is small. */
#include "../base/system.h"
#include "../model/solver.h"

/* Shares of the budget that is left. The search has all the rest unless a proof is to follow. */
#define BOUND_SHARE 0.1
#define SHARE_BEFORE_A_PROOF 0.5
enum {
    MOST_PROVABLE = 30,               /* vertices; beyond, branch and bound seldom finishes */
    DEFAULT_PROOF_ITERATIONS = 200000 /* a fraction of a second */
};

typedef struct {
    const rc_solver *given;
    rc_solver step;
    double began, best_objective;
    int64_t iterations;
    bool interrupted;
} steps;

/* Makes the steps look like one run: only improvements are shown, and a stop holds for them all. */
static int pass_on(void *context, const int32_t *coloring, double objective) {
    steps *self = context;
    if (objective < self->best_objective)
        self->best_objective = objective;
    else
        coloring = NULL;
    if (!self->interrupted)
        self->interrupted = self->given->monitor(self->given->context, coloring, self->best_objective);
    return self->interrupted;
}

static rc_solver *next_step(steps *self, double share) {
    self->step.seconds = share * fmax(self->given->seconds - (rc_clock() - self->began), 0);
    int64_t left = RC_MAX(self->given->iterations, self->iterations) - self->iterations;
    if (self->given->iterations >= 0)
        self->step.iterations = share < 1 ? (int64_t)(share * (double)left) : left;
    return &self->step;
}

rc_error rc_solve(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome,
                  double *bound) {
    if (!rc_check_method(solver, start, coloring, outcome) || !rc_check_given(solver->detail, "bound", bound))
        return RC_ERROR_ARGUMENT;
    steps self = {.given = solver, .step = *solver, .began = rc_clock(), .best_objective = INFINITY};
    self.step.monitor = solver->monitor ? pass_on : NULL;
    self.step.context = &self;
    rc_error error = rc_lower_bound(next_step(&self, BOUND_SHARE), bound);
    if (error)
        return error;
    bool is_small = solver->problem.n <= MOST_PROVABLE;
    if (isfinite(*bound))
        rc_set_target(&self.step, fmax(solver->target, *bound));
    error = rc_search(next_step(&self, is_small ? SHARE_BEFORE_A_PROOF : 1), start, coloring, outcome);
    if (!error && is_small && outcome->stop != RC_STOP_TARGET && outcome->stop != RC_STOP_MONITOR) {
        self.iterations = outcome->iterations;
        next_step(&self, 1);
        if (solver->iterations < 0 && solver->seconds == INFINITY)
            self.step.iterations = DEFAULT_PROOF_ITERATIONS;
        error = rc_prove(&self.step, 0, outcome->found ? coloring : NULL, coloring, outcome);
        outcome->iterations += self.iterations;
        if (!error && outcome->stop == RC_STOP_FINISHED)
            *bound = outcome->objective;
    }
    if (!error)
        *bound = fmin(*bound, outcome->objective);
    return error;
}
