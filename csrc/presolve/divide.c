#include "divide.h"

#include "../base/system.h"
#include "parts.h"

#define FIRST_PASS 0.001  /* of the budget */
#define SHORTEST_PASS 5e5 /* work a part */

typedef struct {
    rc_run *whole;
    rc_parts parts;
    int32_t part, *coloring;
    void (*method)(rc_run *run);
    bool shares_budget, improved, unfinished;
    double next_offer;
} division;

static void offer_whole(division *self) {
    rc_run *whole = self->whole;
    if (self->improved) {
        double began = rc_clock();
        rc_color_peeled(&self->parts, self->coloring);
        rc_run_offer(whole, self->coloring);
        /* Assembling reads the whole instance; do it seldom enough not to show. */
        self->next_offer = rc_clock() + 50 * (rc_clock() - began);
    }
    self->improved = false;
}

static void take_part(division *self, const int32_t *coloring) {
    const int32_t *vertices = self->parts.core + self->parts.part_start[self->part];
    for (int32_t i = 0; coloring && i < rc_part_size(&self->parts, self->part); i++)
        self->coloring[vertices[i]] = coloring[i];
    self->improved |= coloring != NULL;
}

static int watch_part(void *context, const int32_t *coloring, double objective) {
    division *self = context;
    (void)objective;
    take_part(self, coloring);
    if (rc_clock() >= self->next_offer)
        offer_whole(self);
    return !rc_run_lets_finish(self->whole);
}

static void solve_part(division *self, double share) {
    rc_run *whole = self->whole, run;
    rc_arena arena = {0};
    rc_instance instance;
    rc_solver solver = *whole->solver;
    solver.problem = rc_extract_part(&self->parts, self->part, &arena, &instance);
    int32_t *coloring = RC_NEW(&arena, int32_t, solver.problem.n);
    for (int32_t i = 0; coloring && i < solver.problem.n; i++)
        coloring[i] = self->coloring[self->parts.core[self->parts.part_start[self->part] + i]];
    rc_run_share(whole, &solver, share);
    solver.target =
        self->parts.part_count == 1 ? solver.target : instance.gains + rc_terms_floor(&solver.problem.terms);
    solver.monitor = NULL;
    solver.context = self;
    rc_outcome outcome;
    bool began = !arena.failed && !rc_run_begin(&run, &solver, coloring, coloring, &outcome, 0);
    if (began) {
        /* Only real gains are passed on; among equals, the answer would depend on when offers are made. */
        if (run.best_objective < rc_objective(&solver.problem, &run.tally, coloring))
            watch_part(self, run.best, run.best_objective);
        solver.monitor = watch_part;
        if (!run.stopped)
            self->method(&run);
        /* Once the whole has told it to stop, a run no longer reports what it finds. */
        if (run.stop == RC_STOP_MONITOR)
            take_part(self, run.best);
        self->unfinished |= run.stopped && run.stop != RC_STOP_TARGET;
        rc_run_spend(whole, run.work);
    }
    arena.failed |= !began || rc_run_end(&run, coloring, &outcome);
    rc_run_allocated(whole, &arena);
    rc_arena_free(&arena);
}

/* Small parts are soon solved, so they get less than their size. */
static double weight_of(const rc_parts *parts, int32_t part) {
    double n = rc_part_size(parts, part);
    return n * fmin(n, 1000);
}

/* Spends `share` of what is left. The largest part comes last, and inherits what the others leave. */
static void solve_each(division *self, double share) {
    const rc_parts *parts = &self->parts;
    int32_t largest = 0, last = parts->part_count - 1;
    double weights = 0;
    for (int32_t part = 0; part <= last; part++) {
        weights += weight_of(parts, part) / share;
        largest = rc_part_size(parts, part) > rc_part_size(parts, largest) ? part : largest;
    }
    self->unfinished = false;
    for (int32_t i = 0; i <= last && !self->whole->stopped; i++) {
        self->part = i == last ? largest : i + (i >= largest);
        solve_part(self, self->shares_budget ? weight_of(parts, self->part) / weights : 1);
        weights -= weight_of(parts, self->part);
    }
    offer_whole(self);
}

static void solve_parts(division *self) {
    RC_COPY(self->coloring, self->whole->best, self->parts.problem->n);
    self->improved = true;
    offer_whole(self);
    /* A short pass over every part first, so that an early stop finds none untouched. */
    if (self->shares_budget && FIRST_PASS * rc_run_left(self->whole) > SHORTEST_PASS * self->parts.part_count)
        solve_each(self, FIRST_PASS);
    solve_each(self, 1);
    if (self->unfinished && rc_run_poll(self->whole))
        rc_run_stop(self->whole, self->whole->work_limit < INFINITY ? RC_STOP_ITERATIONS : RC_STOP_TIME);
}

void rc_solve_in_parts(rc_run *run, void (*method)(rc_run *run), bool shares_budget) {
    rc_arena arena = {0};
    division self = {.whole = run, .method = method, .shares_budget = shares_budget};
    self.coloring = RC_NEW(&arena, int32_t, run->problem->n);
    rc_parts_init(&self.parts, &arena, run->problem, false);
    if (rc_run_allocated(run, &arena)) {
        /* A copy of nearly everything would double the memory and gain nothing. */
        if (self.parts.part_count == 1 && self.parts.peeled_count <= run->problem->n / 50)
            method(run);
        else
            solve_parts(&self);
    }
    rc_arena_free(&arena);
}
