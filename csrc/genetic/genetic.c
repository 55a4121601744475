/* The genetic algorithm of Yanez and Ramirez (2003), section 4.2.
 *
 * An individual is an ordering of the vertices, and its fitness is that of the coloring that it decodes to.
 * Each generation draws parents by their fitness, crosses some of them, and mutates a few. */
#include "../model/run.h"
#include "decoder.h"

#define PAPER_GENERATIONS 50

typedef struct {
    int32_t *orders; /* a row for each individual */
    double *value;   /* what the decoder gave; NaN once the order has changed */
} generation;

typedef struct {
    rc_run *run;
    rc_decoder decoder;
    int32_t size;
    size_t n;
    generation now, next;
    double *wheel;
    int32_t *spare;
    bool *taken;
} population;

static void cross(int32_t n, const int32_t *first, const int32_t *second, int32_t cut, int32_t *child,
                  bool *taken) {
    RC_ZERO(taken, n);
    for (int32_t i = 0; i < cut; i++) {
        child[i] = first[i];
        taken[first[i]] = true;
    }
    for (int32_t length = cut, i = cut; length < n; i = i + 1 < n ? i + 1 : 0) {
        child[length] = second[i];
        length += taken[second[i]] ? 0 : 1;
    }
}

static int32_t *order_of(const population *self, const generation *of, int32_t individual) {
    return of->orders + (size_t)individual * self->n;
}

static void evaluate(population *self) {
    rc_run *run = self->run;
    for (int32_t i = 0; i < self->size && !run->stopped; i++) {
        if (!isnan(self->now.value[i]))
            continue;
        double value = self->now.value[i] = rc_decode_order(&self->decoder, order_of(self, &self->now, i));
        if (self->decoder.classes == run->problem->colors && value < run->best_objective)
            rc_run_offer(run, self->decoder.color);
        if (value == 0)
            rc_run_stop(run, RC_STOP_TARGET);
        rc_run_spend(run, self->decoder.work);
    }
}

static void select_by_roulette(population *self) {
    double total = 0, least = INFINITY;
    for (int32_t i = 0; i < self->size; i++)
        least = fmin(least, self->now.value[i]);
    /* In proportion to 1 / value, scaled so that tiny values cannot overflow. */
    for (int32_t i = 0; i < self->size; i++)
        self->wheel[i] = total += least / self->now.value[i];
    for (int32_t i = 0; i < self->size; i++) {
        double ball = total * rc_uniform(&self->run->random);
        int32_t low = 0;
        for (int32_t high = self->size - 1; low < high;) {
            int32_t middle = low + (high - low) / 2;
            if (self->wheel[middle] < ball)
                low = middle + 1;
            else
                high = middle;
        }
        RC_COPY(order_of(self, &self->next, i), order_of(self, &self->now, low), self->n);
        self->next.value[i] = self->now.value[low];
    }
    generation old = self->now;
    self->now = self->next;
    self->next = old;
}

/* Selection drew them independently, so neighbors are random couples. */
static void cross_couples(population *self) {
    int32_t n = (int32_t)self->n;
    for (int32_t i = 0; i + 1 < self->size; i += 2) {
        if (rc_uniform(&self->run->random) >= self->run->solver->crossover_rate)
            continue;
        int32_t *one = order_of(self, &self->now, i), *other = order_of(self, &self->now, i + 1);
        int32_t cut = 1 + rc_below(&self->run->random, n);
        cross(n, one, other, cut, self->spare, self->taken);
        cross(n, other, one, cut, self->spare + n, self->taken);
        for (int32_t side = 0; side < 2; side++)
            if (memcmp(one + side * n, self->spare + side * n, self->n * sizeof *one))
                self->now.value[i + side] = NAN;
        RC_COPY(one, self->spare, 2 * self->n);
    }
}

static void mutate(population *self) {
    rc_random *random = &self->run->random;
    for (int32_t i = 0; i < self->size; i++) {
        if (rc_uniform(random) >= self->run->solver->mutation_rate)
            continue;
        int32_t *order = order_of(self, &self->now, i);
        int32_t one = rc_below(random, (int32_t)self->n), other = rc_below(random, (int32_t)self->n);
        int32_t vertex = order[one];
        order[one] = order[other];
        order[other] = vertex;
        self->now.value[i] = NAN;
    }
}

static int64_t evolve(population *self, int64_t generations) {
    for (int32_t i = 0; i < self->size; i++) {
        rc_permutation(&self->run->random, order_of(self, &self->now, i), (int32_t)self->n);
        self->now.value[i] = NAN;
    }
    evaluate(self);
    int64_t done = 0;
    for (; done < generations && rc_run_spend(self->run, 10.0 * self->size * (double)self->n); done++) {
        select_by_roulette(self);
        cross_couples(self);
        mutate(self);
        evaluate(self);
    }
    rc_run_stop(self->run, RC_STOP_ITERATIONS);
    return done;
}

rc_error rc_genetic(rc_solver *solver, const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    if (solver && !rc_is_the_papers(solver))
        return RC_ERROR_UNSUPPORTED;
    rc_run run;
    rc_error error = rc_run_begin(&run, solver, start, coloring, outcome, INFINITY);
    if (error)
        return error;
    run.work_limit = INFINITY;
    int64_t generations = solver->seconds < INFINITY ? INT64_MAX : PAPER_GENERATIONS;
    population self = {.run = &run, .size = solver->population, .n = (size_t)solver->problem.n};
    rc_decoder_init(&self.decoder, &run.arena, solver);
    generation *both[] = {&self.now, &self.next};
    for (int i = 0; i < 2; i++) {
        both[i]->orders = RC_NEW(&run.arena, int32_t, (size_t)self.size * self.n);
        both[i]->value = RC_NEW(&run.arena, double, self.size);
    }
    self.wheel = RC_NEW(&run.arena, double, self.size);
    self.spare = RC_NEW(&run.arena, int32_t, 2 * self.n);
    self.taken = RC_NEW(&run.arena, bool, self.n);
    int64_t done = 0;
    if (rc_run_allocated(&run, &run.arena) && !run.stopped && self.n)
        done = evolve(&self, solver->iterations >= 0 ? solver->iterations : generations);
    error = rc_run_end(&run, coloring, outcome);
    outcome->iterations = done;
    return error;
}

/* The first entry that keeps the order from being a permutation, or n. */
static int32_t first_misfit(int32_t n, const int32_t *order, bool *seen) {
    RC_ZERO(seen, n);
    for (int32_t i = 0; i < n; i++) {
        if (order[i] < 0 || order[i] >= n || seen[order[i]])
            return i;
        seen[order[i]] = true;
    }
    return n;
}

rc_error rc_crossover(int32_t n, const int32_t *first, const int32_t *second, int32_t cut, int32_t *child) {
    if (!first || !second || !child || child == first || child == second || cut < 0 || cut > n)
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    bool *taken = RC_NEW(&arena, bool, n);
    if (!taken)
        return RC_ERROR_MEMORY;
    bool valid = first_misfit(n, first, taken) == n && first_misfit(n, second, taken) == n;
    if (valid)
        cross(n, first, second, cut, child, taken);
    rc_arena_free(&arena);
    return valid ? RC_OK : RC_ERROR_ARGUMENT;
}

rc_error rc_decode(const rc_solver *solver, int64_t count, const int32_t *orders, int32_t *colorings,
                   double *fitness) {
    if (!solver || !rc_check_count(solver->detail, "count", count) ||
        !rc_check_given(solver->detail, "orders", orders))
        return RC_ERROR_ARGUMENT;
    if (!rc_is_the_papers(solver))
        return RC_ERROR_UNSUPPORTED;
    int32_t n = solver->problem.n;
    rc_arena arena = {0};
    rc_decoder decoder;
    rc_decoder_init(&decoder, &arena, solver);
    bool *seen = RC_NEW(&arena, bool, n);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    for (int64_t i = 0; !error && i < count; i++) {
        int64_t entry = i * n + first_misfit(n, orders + i * n, seen);
        if (entry < (i + 1) * n) {
            rc_refuse(solver->detail, "orders", entry, "is %d, but an order must have each vertex once",
                      (int)orders[entry]);
            error = RC_ERROR_ARGUMENT;
        }
    }
    for (int64_t i = 0; !error && i < count; i++) {
        double value = rc_decode_order(&decoder, orders + i * n);
        if (colorings)
            RC_COPY(colorings + i * n, decoder.color, n);
        if (fitness)
            fitness[i] = value > 0 ? 1 / value : INFINITY;
    }
    rc_arena_free(&arena);
    return error;
}
