/* Under ThreadSanitizer: solvers share an instance across threads, each with threads of its own. */
#include "../../csrc/base/system.h"
#include "../../csrc/model/solver.h"
#include "support.h"

typedef struct {
    const rc_instance *instance;
    int32_t colors, iterations, coloring[70000];
    rc_outcome outcome;
} job;

static sample drawn;
static job jobs[2];

static void solve(void *item) {
    job *self = item;
    rc_solver *solver;
    CHECK(!rc_solver_new(self->instance, self->colors, &solver) && !rc_set_threads(solver, 3));
    solver->tableless = solver->problem.n > 60000;
    CHECK(!rc_set_limits(solver, INFINITY, self->iterations));
    CHECK(!rc_search(solver, NULL, self->coloring, &self->outcome) && self->outcome.found);
    rc_solver_free(solver);
}

static void solve_twice_at_once(rc_instance *instance, int32_t colors, int32_t iterations) {
    for (int i = 0; i < 2; i++) {
        jobs[i].instance = instance;
        jobs[i].colors = colors;
        jobs[i].iterations = iterations;
    }
    rc_parallel(solve, jobs, sizeof *jobs, 2, 2);
    CHECK(!memcmp(jobs[0].coloring, jobs[1].coloring, sizeof jobs->coloring));
    rc_instance_free(instance);
}

int main(void) {
    rc_instance *instance;
    draw_sample(&drawn, DENSE, 60, 0.5, 1, 1); /* tight, so the first coloring is raced for too */
    CHECK(!instance_of(&drawn, DENSE, &instance));
    solve_twice_at_once(instance, 11, 30000);
    draw_sample(&drawn, DENSE, 300, 0.2, 1, 2); /* one long run, which the threads make together */
    CHECK(!instance_of(&drawn, DENSE, &instance));
    solve_twice_at_once(instance, 25, 30000);
    draw_sample(&drawn, SPARSE, 300, 0, 0.03, 3); /* lanes on each thread */
    CHECK(!instance_of(&drawn, SPARSE, &instance));
    solve_twice_at_once(instance, 2, 50000);
    CHECK(!large_instance(61001, &instance));
    solve_twice_at_once(instance, 3, 70000);
    puts("threads: ok");
    return 0;
}
