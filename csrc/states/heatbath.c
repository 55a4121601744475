#include "heatbath.h"

#include "../base/system.h"
#include "../color/evict.h"
#include "descent.h"

/* The schedule, in the terms of anneal.h. */
#define HOT 0.06
#define COLD 0.0045
#define BROKEN 0.04
#define UNSEEN_BROKEN 0.003 /* a vertex: too few to show in a sample */
#define SAMPLED 128         /* vertices a round */
#define SETTLING 0.05
#define QUENCH 0.9
#define PASSES_A_SHORT_RUN 300  /* a longer budget first makes a run this long, to have an answer early */
#define VERTICES_A_THREAD 25000 /* with fewer, threads act on each other's stale colors too often */
#define REPAIR_PASSES 5

/* A thread visits its own range of vertices on its own copy of the coloring. */
typedef struct {
    rc_visitor visitor;
    int32_t first, end, next;
    int32_t batch, stride; /* the vertices of this round: `batch` from `next` on */
    char apart[64];
} lane;

typedef struct {
    rc_run *run;
    lane *lanes;
    int32_t count;
    rc_evictor evictor;
    double first_temperature, first_weight;
} bath;

static void visit_batch(void *item) {
    lane *self = item;
    for (int32_t v = self->next; v < self->next + self->batch; v++)
        rc_visit(&self->visitor, v);
}

/* Returns the agitation. */
static double visit_a_round(bath *self, double work, double temperature, double conflict_weight) {
    const rc_problem *problem = self->run->problem;
    double batch = 1 + work / rc_pass_work(problem) * problem->n, visits = 0, uphill = 0, most_work = 0;
    for (lane *at = self->lanes; at < self->lanes + self->count; at++) {
        at->batch = (int32_t)fmin(batch, at->end - at->next);
        at->visitor.temperature = temperature;
        at->visitor.conflict_weight = conflict_weight;
        at->visitor.work = at->visitor.uphill = 0;
    }
    rc_parallel(visit_batch, self->lanes, sizeof *self->lanes, self->count, self->count);
    for (lane *at = self->lanes; at < self->lanes + self->count; at++) {
        for (lane *other = self->lanes; other < self->lanes + self->count; other++)
            if (other != at)
                RC_COPY(other->visitor.color + at->next, at->visitor.color + at->next, at->batch);
        at->next = at->next + at->batch < at->end ? at->next + at->batch : at->first;
        visits += at->batch;
        uphill += at->visitor.uphill;
        most_work = fmax(most_work, at->visitor.work);
    }
    rc_run_spend(self->run, most_work);
    return uphill / visits;
}

static void repair_and_offer(bath *self) {
    rc_run *run = self->run;
    double allowance = REPAIR_PASSES * rc_pass_work(run->problem);
    rc_evictor_load(&self->evictor, self->lanes->visitor.color);
    for (; allowance > 0; allowance -= RC_ROUND) {
        if (rc_evictor_advance(&self->evictor, fmin(allowance, RC_ROUND))) {
            rc_run_offer(run, self->evictor.color);
            rc_descend_from(run, &self->lanes->visitor, self->evictor.color, RC_DESCENT_PASSES);
            return;
        }
        if (!rc_run_spend(run, fmin(allowance, RC_ROUND)))
            return;
    }
}

/* Broken conflicts a vertex, from a sample. */
static double estimate_broken(bath *self) {
    const rc_problem *problem = self->run->problem;
    const rc_lists *conflicts = &problem->instance->conflicts;
    const int32_t *color = self->lanes->visitor.color;
    double ends = 0, work = 0;
    for (int32_t i = 0; i < SAMPLED; i++) {
        int32_t v = rc_below(&self->run->random, problem->n);
        RC_EACH (e, *conflicts, v)
            ends += color[conflicts->item[e]] == color[v];
        work += 100 + rc_length(conflicts, v);
    }
    rc_run_spend(self->run, work);
    return ends / (2 * SAMPLED);
}

/* `firmness` divides the conflicts that may be broken. */
static void anneal(bath *self, double length, double firmness) {
    rc_run *run = self->run;
    for (int32_t i = 0; i < self->count; i++)
        rc_visitor_load(&self->lanes[i].visitor, run->best);
    double began = rc_run_now(run), round = fmin(RC_ROUND, length / 400);
    double temperature = self->first_temperature, ratio = self->first_weight;
    for (double progress = 0; progress < 1 && !run->stopped;) {
        double agitation = visit_a_round(self, round, temperature, ratio * temperature);
        double step = (rc_run_now(run) - began) / length - progress;
        double calm = fmax(1 - agitation / (HOT * pow(COLD / HOT, progress / QUENCH)), -1);
        double wanted = BROKEN / firmness * pow(fmax(0, 1 - progress / QUENCH), 2);
        double excess = fmin((estimate_broken(self) + UNSEEN_BROKEN) / (wanted + UNSEEN_BROKEN) - 1, 2);
        if (progress < SETTLING) {
            self->first_temperature = temperature *= exp(fmin(0.2, 150 * step) * calm);
            self->first_weight = ratio *= exp(fmin(0.05, 20 * step) * excess);
        } else if (progress < QUENCH) {
            temperature *= exp(fmin(0.1, 20 * step) * calm);
            ratio *= exp(fmin(0.05, 5 * step) * excess);
        } else {
            temperature *= exp(-20 * step);
            ratio *= exp(40 * step);
        }
        progress += step;
    }
    if (run->stop != RC_STOP_MONITOR)
        repair_and_offer(self);
}

static int32_t lane_count(const rc_run *run) {
    /* Class weights and capacities are shared by all vertices, so they cannot go stale. */
    if (run->problem->instance->storage != RC_SPARSE || run->problem->capacity)
        return 1;
    return RC_MAX(1, RC_MIN(run->solver->threads, run->problem->n / VERTICES_A_THREAD));
}

void rc_heat_bath(rc_run *run) {
    const rc_problem *problem = run->problem;
    rc_arena arena = {0};
    bath self = {.run = run,
                 .count = lane_count(run),
                 .first_temperature = (run->best_objective - problem->instance->gains) / problem->n};
    self.first_weight = 6; /* in temperatures */
    self.lanes = RC_NEW(&arena, lane, self.count);
    rc_evictor_init(&self.evictor, &arena, problem, rc_fork(&run->random));
    for (int32_t i = 0; !arena.failed && i < self.count; i++) {
        rc_visitor_init(&self.lanes[i].visitor, &arena, problem, rc_fork(&run->random));
        self.lanes[i].first = self.lanes[i].next = (int32_t)((int64_t)problem->n * i / self.count);
        self.lanes[i].end = (int32_t)((int64_t)problem->n * (i + 1) / self.count);
    }
    double pass = rc_pass_work(problem), length = PASSES_A_SHORT_RUN * pass / self.count;
    double firmness = 1;
    for (rc_run_allocated(run, &arena); !run->stopped; length *= 8) {
        double left = rc_run_left(run), before = run->best_objective;
        double for_annealing = fmax(left - REPAIR_PASSES * pass, left / 2);
        if (left > 4 * pass)
            anneal(&self, for_annealing < 4 * length ? for_annealing : length, firmness);
        else
            rc_descend_from(run, &self.lanes->visitor, run->best, 1);
        if (run->best_objective == before)
            firmness *= 10;
    }
    rc_arena_free(&arena);
}
