#include "heat_bath.h"

#include "../../anneal/driver.h"
#include "../../base/system.h"
#include "../../color/evict.h"
#include "descent.h"

#define UNSEEN_BROKEN 0.003 /* a vertex: too few to show in a sample */
#define SAMPLED 128         /* vertices a tick */
#define TICKS 400           /* a run */
#define SHORTEST_PASSES 100
#define VERTICES_A_THREAD 25000 /* with fewer, threads act on each other's stale colors too often */
#define REPAIR_PASSES 5

/* There is time for one coloring only, so the threads share it. Each visits its own range of the vertices on
 * its own copy. */
typedef struct {
    rc_visitor visitor;
    int32_t first, end, next;
    int32_t batch; /* the vertices of this tick, from `next` on */
    char padding[64];
} range;

typedef struct {
    rc_state state;
    const rc_problem *problem;
    rc_random random;
    rc_evictor evictor;
    range *ranges;
    int32_t count;
    double firmness; /* divides the conflicts that may be broken; it rises after a run in vain */
} heat_bath;

static int32_t range_count(const rc_solver *solver) {
    /* Class weights and capacities are shared by all vertices, so they must not go stale. */
    if (solver->problem.instance->storage != RC_SPARSE || solver->problem.capacity)
        return 1;
    return RC_MAX(1, RC_MIN(solver->threads, solver->problem.n / VERTICES_A_THREAD));
}

static rc_state *create(rc_arena *arena, const void *costs, rc_random *random, bool is_first) {
    const rc_solver *solver = costs;
    const rc_problem *problem = &solver->problem;
    heat_bath *self = RC_NEW(arena, heat_bath, 1);
    (void)is_first;
    if (!self)
        return NULL;
    *self = (heat_bath){
        .problem = problem, .random = rc_fork(random), .count = range_count(solver), .firmness = 1};
    self->ranges = RC_NEW(arena, range, self->count);
    rc_evictor_init(&self->evictor, arena, problem, rc_fork(random));
    for (int32_t i = 0; !arena->failed && i < self->count; i++) {
        rc_visitor_init(&self->ranges[i].visitor, arena, problem, rc_fork(random));
        self->ranges[i].first = self->ranges[i].next = (int32_t)((int64_t)problem->n * i / self->count);
        self->ranges[i].end = (int32_t)((int64_t)problem->n * (i + 1) / self->count);
    }
    return &self->state;
}

static bool begin(rc_state *state, const int32_t *coloring) {
    heat_bath *self = (heat_bath *)state;
    for (int32_t i = 0; i < self->count; i++)
        rc_visitor_load(&self->ranges[i].visitor, coloring);
    state->recipe.broken /= self->firmness;
    state->unseen_faults = UNSEEN_BROKEN * self->problem->n;
    state->tick = fmin(RC_ROUND, state->length / TICKS);
    state->is_valid = true; /* it will be repaired, so nothing holds up the quench */
    return true;
}

static void visit_batch(void *item) {
    range *self = item;
    for (int32_t v = self->next; v < self->next + self->batch; v++)
        rc_visit(&self->visitor, v);
}

/* Broken conflicts a vertex, from a sample. */
static double estimate_broken(heat_bath *self) {
    const rc_lists *conflicts = &self->problem->instance->conflicts;
    const int32_t *color = self->ranges->visitor.color;
    double ends = 0;
    for (int32_t i = 0; i < SAMPLED; i++) {
        int32_t v = rc_below(&self->random, self->problem->n);
        RC_EACH (e, *conflicts, v)
            if (color[conflicts->item[e]] == color[v])
                ends++;
        self->state.work += 100 + rc_length(conflicts, v);
    }
    return ends / (2 * SAMPLED);
}

static double sweep(rc_state *state, double work) {
    heat_bath *self = (heat_bath *)state;
    range *end = self->ranges + self->count;
    double batch = 1 + work / rc_pass_work(self->problem) * self->problem->n, visits = 0, most_work = 0;
    for (range *at = self->ranges; at < end; at++) {
        at->batch = (int32_t)fmin(batch, at->end - at->next);
        at->visitor.temperature = state->temperature;
        at->visitor.conflict_weight = state->rule_price;
        at->visitor.work = at->visitor.uphill = 0;
    }
    rc_parallel(visit_batch, self->ranges, sizeof *self->ranges, self->count, self->count);
    for (range *at = self->ranges; at < end; at++) {
        for (range *other = self->ranges; other < end; other++)
            if (other != at)
                RC_COPY(other->visitor.color + at->next, at->visitor.color + at->next, at->batch);
        at->next = at->next + at->batch < at->end ? at->next + at->batch : at->first;
        visits += at->batch;
        state->uphill += at->visitor.uphill;
        most_work = fmax(most_work, at->visitor.work);
    }
    state->work += most_work;
    state->faults = estimate_broken(self) * self->problem->n;
    return visits;
}

static void adjust(rc_state *state, double factor, double step) {
    (void)step;
    state->temperature *= factor;
    /* A run is short here, so the price follows the temperature to its level at first. */
    if (state->progress < RC_SETTLING)
        state->rule_price *= factor;
}

static double finish(rc_state *state, rc_run *run) {
    heat_bath *self = (heat_bath *)state;
    double allowance = REPAIR_PASSES * rc_pass_work(self->problem), before = run->best_objective;
    if (run->stop == RC_STOP_MONITOR)
        return INFINITY;
    rc_evictor_load(&self->evictor, self->ranges->visitor.color);
    for (; allowance > 0; allowance -= RC_ROUND) {
        if (rc_evictor_advance(&self->evictor, fmin(allowance, RC_ROUND))) {
            rc_run_offer(run, self->evictor.color);
            rc_descend_from(run, &self->ranges->visitor, self->evictor.color, RC_DESCENT_PASSES);
            break;
        }
        if (!rc_run_spend(run, fmin(allowance, RC_ROUND)))
            break;
    }
    self->firmness *= run->best_objective == before ? 10 : 1;
    RC_COPY(state->best, run->best, self->problem->n);
    return run->best_objective;
}

static const rc_state_kind HEAT_BATH = {create, begin, sweep, adjust, .finish = finish};

void rc_anneal_heat_bath(rc_run *run, rc_arena *arena) {
    const rc_problem *problem = run->problem;
    double pass_work = rc_pass_work(problem), too_little = 4 * pass_work;
    double temperature = fmax((run->best_objective - problem->instance->gains) / problem->n, 1e-300);
    rc_driver driver = {.run = run,
                        .count = 1,
                        .threads = 1,
                        .shortest = SHORTEST_PASSES * pass_work / range_count(run->solver),
                        .closing = REPAIR_PASSES * pass_work};
    driver.options[0] = (rc_option){.kind = &HEAT_BATH,
                                    .costs = run->solver,
                                    .recipe = {.hot = 0.06, .cold = 0.0045, .broken = 0.04},
                                    .setting = {.temperature = temperature, .rule_price = 6 * temperature}};
    if (rc_run_left(run) > too_little && rc_driver_open(&driver, arena))
        for (rc_hold_trials(&driver); !run->stopped && rc_run_left(run) > too_little;)
            rc_anneal_to_the_end(&driver, driver.options);
    while (!run->stopped)
        rc_descend(run);
}
