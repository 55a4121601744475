/* One call of a method: its budget, its random numbers and the best coloring so far.
 *
 * Only the calling thread touches a run. Other threads get a round of work each and are joined before their
 * results are read, in a fixed order; so there are no locks, and runs repeat.
 * A unit of work is about a nanosecond, and threads that work side by side are charged once. */
#ifndef RC_RUN_H
#define RC_RUN_H

#include "../base/random.h"
#include "solver.h"

#define RC_WORK_PER_ITERATION 1000
/* Long enough to pay for starting threads, short enough to answer Ctrl-C. */
#define RC_ROUND 8e6
/* An objective this close to the target, as a fraction, has met it: sums are rounded. */
#define RC_TARGET_SLACK 1e-12

/* How many times longer scattered reads take in this much memory than in the cache. */
static inline double rc_slowness(double bytes) {
    return fmax(1, pow(bytes / 2e6, 0.4));
}

typedef struct {
    const rc_solver *solver;
    const rc_problem *problem;
    rc_arena arena;
    rc_random random;
    double began;
    double work, work_limit, next_poll; /* the limit is infinite when the clock paces the run */
    bool stopped, out_of_memory;
    bool is_accepted; /* the monitor stopped the run on seeing `best`, so that is the answer */
    rc_stop stop;
    rc_tally tally;
    /* A solution is a coloring, unless rc_run_recount_with says otherwise. */
    size_t length;
    double (*recount)(void *context, const int32_t *solution);
    void *recount_context;
    int32_t *best, *offered;
    double best_objective;
} rc_run;

/* `default_work` applies when the solver has no limit. */
rc_error rc_run_open(rc_run *run, const rc_solver *solver, double default_work);
rc_error rc_run_close(rc_run *run);
/* For methods that return a coloring: checks their arguments, opens the run and offers the start. */
rc_error rc_run_begin(rc_run *run, const rc_solver *solver, const int32_t *start, int32_t *coloring,
                      rc_outcome *outcome, double default_work);
/* Hands over the best coloring and closes the run. */
rc_error rc_run_end(rc_run *run, int32_t *coloring, rc_outcome *outcome);

void rc_run_stop(rc_run *run, rc_stop reason);
/* Stops the run if the arena failed. */
bool rc_run_allocated(rc_run *run, const rc_arena *arena);
/* Asks the monitor and the clock, and says whether they let the run go on. */
bool rc_run_poll(rc_run *run);
/* Charges work and says whether to go on. */
bool rc_run_spend(rc_run *run, double work);
/* Whether an interrupt or the clock has ended the run; work that must finish ignores the other limits. */
bool rc_run_aborted(const rc_run *run);
/* For what is more than one coloring, such as a plan of several rounds. Call it before the first offer. */
bool rc_run_recount_with(rc_run *run, size_t length, double (*recount)(void *, const int32_t *),
                         void *context);
/* The objective of a solution; INFINITY if it is not valid. */
double rc_run_recount(rc_run *run, const int32_t *solution);
/* Recounts a solution, keeps it if it is the best, and returns its objective. */
double rc_run_offer(rc_run *run, const int32_t *coloring);

/* Gives another solver `share` of what is left of this run's budget, and a seed of its own. */
void rc_run_share(rc_run *run, rc_solver *solver, double share);
/* Polls, and says whether such a solver may go on. If it has a clock, it may finish by that. */
bool rc_run_lets_finish(rc_run *run);

/* Schedules are laid out on this axis: work if that is limited, otherwise nanoseconds. */
double rc_run_now(const rc_run *run);
double rc_run_left(const rc_run *run);

#endif
