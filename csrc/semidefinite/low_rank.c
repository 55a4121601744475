/* Turns the vectors of a block into a bound that holds whether or not they have converged.
 *
 * Let G hold forces that are at most the penalties, so that a coloring costs at least the sum of G over its
 * shared pairs. Let X hold the products of the coloring's simplex corners. If G + diag(d) is positive
 * semidefinite, its product with X is not negative, which rearranges to
 *     cost >= (sum of G over the pairs) / colors - (colors - 1) / (2 colors) * (sum of d).
 * An estimated eigenvalue suggests how much to add to d. Only a Cholesky factorization confirms it. */
#include "blocks.h"
#include "vectors.h"

#define FIRST_SHIFT 1.3  /* times the estimate: a weaker bound against a factorization that fails */
#define LEAST_SHIFT 1e-4 /* eigenvalues this close to 0 are too crowded for the estimate to tell apart */
#define HOPE 4           /* times its last rise, which the value may still rise by */
#define BYTES_A_LINK 28
enum { FIRST_SWEEPS = 12, FEWEST_SWEEPS = 40, MOST_SWEEPS = 20000, LANCZOS_STEPS = 100, MOST_TRIES = 6 };

typedef struct {
    rc_run *run;
    rc_arena arena;
    rc_vectors vectors;
    rc_symmetric dual;
    double unit;     /* a power of two, by which the penalties were divided */
    double *weights; /* by vertex: the size of its forces, and so its share of a shift */
    double shift;    /* the estimate of what the diagonal needs, in weights */
    double memory;
} block_solver;

static void add_link(rc_lists *links, int64_t *count, int32_t place, double penalty) {
    if (!place || penalty == 0)
        return;
    if (links->item) {
        links->item[*count] = place - 1;
        links->value[*count] = penalty;
    }
    (*count)++;
}

/* `place` numbers the members from 1. Without room for the links, this only counts them. */
static int64_t list_links(block_solver *self, const int32_t *members, const int32_t *place, double *row) {
    const rc_instance *instance = self->run->problem->instance;
    rc_lists *links = &self->vectors.links;
    int64_t count = 0;
    for (int32_t i = 0; i < self->vectors.n && !self->run->stopped; links->start[++i] = count) {
        if (instance->storage == RC_SPARSE) {
            RC_EACH (e, instance->conflicts, members[i])
                add_link(links, &count, place[instance->conflicts.item[e]], INFINITY);
            RC_EACH (e, instance->penalties, members[i])
                add_link(links, &count, place[instance->penalties.item[e]], instance->penalties.value[e]);
        } else {
            rc_penalty_row(instance, members[i], row);
            for (int32_t u = 0; u < instance->n; u++)
                add_link(links, &count, place[u], row[u]);
        }
        rc_run_spend(self->run, 50 + 6.0 * (double)(count - links->start[i]));
    }
    return count;
}

/* Scales the penalties to a geometric mean near 1/2, which a few huge ones do not move. Says if there are
 * any. */
static bool scale_penalties(block_solver *self) {
    rc_lists *links = &self->vectors.links;
    int64_t count = links->start[self->vectors.n], seen = 0, exponents = 0;
    for (int64_t e = 0; e < count; e += 1 + count / 100000)
        if (links->value[e] < INFINITY) {
            exponents += ilogb(links->value[e]);
            seen++;
        }
    self->unit = seen ? ldexp(2, (int)RC_MAX(exponents / seen, -400)) : 1;
    for (int64_t e = 0; e < count; e++)
        links->value[e] /= self->unit;
    return seen > 0;
}

static bool open_block(block_solver *self, const int32_t *members, const int32_t *place, double *row) {
    rc_vectors *vectors = &self->vectors;
    int32_t n = vectors->n;
    vectors->links.start = RC_NEW(&self->arena, int64_t, n + 1);
    if (self->arena.failed)
        return false;
    int64_t count = list_links(self, members, place, row);
    vectors->rank = rc_vectors_rank(n, self->run->problem->colors);
    vectors->is_priced = self->run->problem->colors > 2;
    self->memory -= BYTES_A_LINK * (double)count + n * (4.0 * vectors->rank + 60);
    if (self->run->stopped || self->memory < 0 ||
        FEWEST_SWEEPS * rc_sweep_work(vectors) > rc_run_left(self->run))
        return false;
    vectors->links.item = RC_NEW(&self->arena, int32_t, count);
    vectors->links.value = RC_NEW(&self->arena, double, count);
    self->dual = (rc_symmetric){n, vectors->links, RC_NEW(&self->arena, double, n)};
    self->dual.entries.value = RC_NEW(&self->arena, double, count);
    self->weights = RC_NEW(&self->arena, double, n);
    if (self->arena.failed)
        return false;
    list_links(self, members, place, row);
    return !self->run->stopped && scale_penalties(self);
}

/* The bound that the dual would give with this shift, less all that rounding could have added to it. */
static double value_at(const block_solver *self, double shift) {
    double colors = self->run->problem->colors, n = self->dual.n, forces = 0, trace = 0, magnitude = 0;
    for (int32_t v = 0; v < self->dual.n; v++) {
        double own = 0, diagonal = self->dual.diagonal[v] + shift * self->weights[v];
        RC_EACH (e, self->dual.entries, v)
            own += self->dual.entries.value[e];
        forces += own;
        trace += diagonal;
        magnitude += self->weights[v] + n * fabs(diagonal);
    }
    /* The factorization's error, summed over all pairs, is at most (n + 2) 2^-52 n trace. */
    return ((forces - (colors - 1) * trace) / (2 * colors) - (n + 8) * 0x1p-51 * magnitude) * self->unit;
}

static void estimate_shift(block_solver *self, int32_t steps) {
    double least = rc_least_eigenvalue(self->run, &self->dual, self->weights, RC_MIN(steps, self->dual.n));
    self->shift = fmax(-FIRST_SHIFT * least, LEAST_SHIFT);
}

static void write_dual(block_solver *self) {
    rc_write_dual(&self->vectors, self->run, &self->dual);
    for (int32_t v = 0; v < self->dual.n; v++) {
        self->weights[v] = 1e-30; /* so that underflow is negligible too */
        RC_EACH (e, self->dual.entries, v)
            self->weights[v] += fabs(self->dual.entries.value[e]);
    }
}

/* Sweeps until `until` on the run's axis, or until it stalls. Says whether the result is worth confirming. */
static bool converge(block_solver *self, double until, double stall, double needed) {
    double last = -INFINITY, pace = 0;
    for (int32_t sweeps = 0, more = FIRST_SWEEPS; !self->run->stopped; more = sweeps / 2) {
        double began = rc_run_now(self->run);
        if (sweeps && more * pace > until - began)
            more = (int32_t)((until - began) / pace);
        if (more <= sweeps / 8)
            break;
        for (int32_t i = 0; i < more; i++)
            rc_sweep_vectors(&self->vectors, self->run);
        write_dual(self);
        estimate_shift(self, RC_MIN(30 + (sweeps += more), LANCZOS_STEPS));
        pace = (rc_run_now(self->run) - began) / more;
        /* Without a shift the value is no bound, but it shows where the bound is heading. */
        double value = value_at(self, self->shift), hope = value_at(self, 0);
        double negligible = stall * fmax(value - needed, 0.1 * fabs(hope));
        bool is_too_low = sweeps >= FEWEST_SWEEPS && hope < needed;
        bool is_too_slow = sweeps >= 2 * FEWEST_SWEEPS && value + HOPE * fabs(value - last) < needed;
        if (is_too_low || is_too_slow)
            return false;
        if ((hope - value < 3 * negligible && fabs(value - last) < negligible) || sweeps > MOST_SWEEPS)
            break;
        last = value;
    }
    return !self->run->stopped;
}

static double confirm(block_solver *self, double needed) {
    estimate_shift(self, 3 * LANCZOS_STEPS);
    for (int tries = 0; tries < MOST_TRIES && !self->run->stopped && value_at(self, self->shift) > needed;
         tries++) {
        for (int32_t v = 0; v < self->dual.n; v++)
            self->dual.diagonal[v] += self->shift * self->weights[v];
        if (rc_has_cholesky(self->run, &self->dual, self->memory))
            return value_at(self, 0);
        self->shift *= tries ? 4 : 1.5;
    }
    return -INFINITY;
}

static double solve_block(block_solver *self, double share, double stall, double needed) {
    rc_run *run = self->run;
    double least = FEWEST_SWEEPS * rc_sweep_work(&self->vectors), began = rc_run_now(run), before = run->work;
    double proof = rc_cholesky_work(run, &self->dual, self->memory, (rc_run_left(run) - least) / 2);
    if (proof == INFINITY)
        return -INFINITY;
    rc_vectors_init(&self->vectors, run, &self->arena);
    /* Under a time limit, a busy or slow machine takes longer for the same work, and the proof must still
     * fit. */
    double slowness = fmin(fmax((rc_run_now(run) - began) / (run->work - before + 1e6), 1), 4),
           left = rc_run_left(run);
    double allowed = fmin(fmax(share * left - proof, 2 * least), 0.8 * left - 2 * slowness * proof);
    bool promising = converge(self, rc_run_now(run) + fmax(allowed, least), stall, needed);
    return promising ? confirm(self, needed) : -INFINITY;
}

rc_error rc_bound_blocks(rc_solver *solver, rc_blocks *blocks, double memory, double stall,
                         const double *needed, double *bounds) {
    rc_run run;
    rc_error error = rc_run_open(&run, solver, INFINITY);
    if (error)
        return error;
    int32_t *place = RC_NEW(&run.arena, int32_t, run.problem->n);
    double *row = RC_NEW(&run.arena, double, run.problem->n);
    rc_run_allocated(&run, &run.arena);
    for (int32_t block = 0; block < blocks->count && run.problem->colors > 1 && !run.stopped; block++) {
        const int32_t *members = blocks->members + blocks->start[block];
        int32_t n = blocks->start[block + 1] - blocks->start[block];
        block_solver self = {.run = &run, .vectors = {.n = n}, .memory = memory};
        for (int32_t i = 0; i < n; i++)
            place[members[i]] = i + 1;
        double share = (double)n / (blocks->start[blocks->count] - blocks->start[block]);
        if (open_block(&self, members, place, row))
            bounds[block] =
                fmax(bounds[block], solve_block(&self, share, stall, fmax(needed[block], bounds[block])));
        for (int32_t i = 0; i < n; i++)
            place[members[i]] = 0;
        rc_run_allocated(&run, &self.arena);
        rc_arena_free(&self.arena);
    }
    blocks->work = run.work;
    return rc_run_close(&run);
}
