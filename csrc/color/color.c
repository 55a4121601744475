/* From cheap to thorough: a greedy pass, a short repair, then DSATUR and two searches side by side.
 * Eviction wins on structured graphs and the memetic search on random ones. */
#include "color.h"

#include "../base/system.h"
#include "../states/heat_bath/descent.h"
#include "evict.h"
#include "memetic.h"

#define LARGEST_TABU_TABLE 4e6   /* cells */
#define LARGEST_DSATUR_TABLE 1e9 /* bits */
#define REPAIR_PASSES 100 /* what a repair may cost, in passes over the conflicts, before starting anew */

typedef struct {
    rc_evictor evictor;
    rc_memetic memetic;
    bool is_memetic;
    const int32_t *found;
    double work;
    char padding[64]; /* keeps the next thread's data off this cache line */
} racer;

static void race_a_round(void *item) {
    racer *self = item;
    if (self->is_memetic ? rc_memetic_advance(&self->memetic, self->work)
                         : rc_evictor_advance(&self->evictor, self->work))
        self->found = self->is_memetic ? self->memetic.tabu.color : self->evictor.color;
}

static void load(racer *self, const int32_t *coloring) {
    self->found = NULL;
    if (self->is_memetic)
        rc_memetic_load(&self->memetic, coloring);
    else
        rc_evictor_load(&self->evictor, coloring);
}

/* Gives up once `allowance` is spent. */
static void race(rc_run *run, const int32_t *coloring, int32_t count, bool with_memetic, double allowance) {
    rc_arena arena = {0};
    racer *racers = RC_NEW(&arena, racer, count);
    for (int32_t i = 0; !arena.failed && i < count; i++) {
        racers[i].is_memetic = with_memetic && i % 4 != 0;
        if (racers[i].is_memetic)
            rc_memetic_init(&racers[i].memetic, &arena, run->problem, rc_fork(&run->random));
        else
            rc_evictor_init(&racers[i].evictor, &arena, run->problem, rc_fork(&run->random));
        if (!arena.failed)
            load(&racers[i], coloring);
    }
    int32_t threads = run->solver->threads, turns = (count + threads - 1) / threads;
    double end = run->work + allowance, round = RC_ROUND / 64;
    for (bool going = rc_run_allocated(run, &arena); going; round = fmin(2 * round, RC_ROUND)) {
        for (int32_t i = 0; i < count; i++)
            racers[i].work = round;
        rc_parallel(race_a_round, racers, sizeof *racers, count, threads);
        for (int32_t i = 0; i < count; i++)
            if (racers[i].found)
                rc_run_offer(run, racers[i].found);
        going = rc_run_spend(run, round * turns) && run->best_objective == INFINITY && run->work < end;
    }
    rc_arena_free(&arena);
}

static bool is_pending(const rc_run *run) {
    return run->best_objective == INFINITY && !rc_run_aborted(run);
}

void rc_color(rc_run *run, const int32_t *start, double share) {
    const rc_problem *problem = run->problem;
    rc_arena arena = {0};
    int32_t *coloring = RC_NEW(&arena, int32_t, problem->n);
    double cells = (double)problem->n * problem->colors;
    double pass = (double)problem->instance->conflicts.start[problem->n] + problem->n;
    if (rc_run_allocated(run, &arena) && is_pending(run)) {
        if (start)
            RC_COPY(coloring, start, problem->n);
        else
            rc_greedy(run, coloring);
        if (is_pending(run) && rc_run_offer(run, coloring) == INFINITY)
            race(run, coloring, 1, false, REPAIR_PASSES * pass);
    }
    if (is_pending(run) && cells <= LARGEST_DSATUR_TABLE)
        rc_dsatur(run, coloring);
    if (is_pending(run)) {
        bool with_memetic = cells <= LARGEST_TABU_TABLE && !problem->capacity;
        race(run, coloring, RC_MAX(run->solver->threads, with_memetic ? 2 : 1), with_memetic,
             share < 1 ? share * rc_run_left(run) : INFINITY);
    }
    rc_arena_free(&arena);
}
