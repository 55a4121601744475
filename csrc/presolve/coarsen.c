/* Where sparse wishes hold the classes together, single moves freeze into patches. This breeds colorings by
 * multilevel cycles instead, on an island for each thread, if that beats plain annealing in a trial. */
#include "../anneal/tuning.h"
#include "../base/system.h"
#include "island.h"
#include "restate.h"
#include "vertex_terms.h"

#define DENSEST 0.2 /* of all pairs; with more, a vertex touches every class and there is no boundary */
#define LONGEST_TRIAL 0.15 /* if one cycle takes more, annealing would get nowhere */
#define DETERRENCE 0.5     /* by which a conflict outweighs a vertex's penalties, in mean wishes a vertex */
#define EPOCH 0.1          /* of the budget, between migrations */
#define HEADWAY 0.005      /* of the distance to the floor, that cycles must gain on what annealing found */
enum {
    FEWEST_VERTICES = 100,
    SMALLEST_CLASS = 4, /* vertices; smaller ones have nothing to merge */
    MOST_LISTED = 10,   /* color costs, for each entry of the instance */
    ISLAND_BYTES = 50,  /* likewise */
    SAMPLED_ROWS = 200
};

typedef struct {
    rc_run *run;
    rc_instance wishes;
    rc_problem relaxed;
    rc_limits limits;
    rc_island *islands;
    int32_t count;
    double offered;    /* the best objective of the islands */
    double work, time; /* so far, and on the run's clock */
} breeder;

/* Writes v's penalties, with the lesser `price` of its two ends for each conflict, and returns how many there
 * are. With null lists it only counts. */
static int32_t list_row(const rc_instance *given, int32_t v, const double *price, int32_t *items,
                        double *values) {
    int32_t count = 0;
    for (int32_t u = 0; given->storage == RC_DENSE && u < given->n; u++) {
        double penalty = rc_matrix_row(given, v)[u];
        if (!penalty || penalty == INFINITY)
            continue;
        if (items) {
            items[count] = u;
            values[count] = penalty;
        }
        count++;
    }
    int32_t listed = rc_length(&given->penalties, v), conflicts = rc_length(&given->conflicts, v);
    if (items && listed) {
        RC_COPY(items, given->penalties.item + given->penalties.start[v], listed);
        RC_COPY(values, given->penalties.value + given->penalties.start[v], listed);
    }
    count += listed;
    for (int32_t i = 0; items && i < conflicts; i++) {
        items[count + i] = given->conflicts.item[given->conflicts.start[v] + i];
        values[count + i] = fmin(price[v], price[items[count + i]]);
    }
    return count + conflicts;
}

static bool is_sparse(const rc_instance *instance) {
    double pairs = 0, rows = 0;
    for (int32_t v = 0; v < instance->n; v += 1 + instance->n / SAMPLED_ROWS, rows++)
        pairs += list_row(instance, v, NULL, NULL, NULL);
    return pairs < DENSEST * rows * instance->n;
}

/* The refiner takes lists, sizes and no conflicts. A conflict becomes a penalty that just outweighs the
 * others of one of its ends: more would distort the coarse levels, where it stands for the cost of a repair.
 * The recount rejects a coloring that still pays it. False if wishes are too few. */
static bool relax(breeder *self, rc_arena *arena) {
    const rc_problem *problem = self->run->problem;
    const rc_instance *given = problem->instance;
    int32_t n = problem->n;
    double *sums = RC_NEW(arena, double, n), total = 0;
    if (!sums)
        return false;
    rc_penalty_sums(given, sums);
    for (int32_t v = 0; v < n; v++)
        total += sums[v] / 2;
    if (!rc_run_spend(self->run, 2.0 * (double)rc_instance_entries(given)) ||
        -given->gains < RC_COARSENING_WISHES * total)
        return false;
    self->relaxed = *problem;
    if (!problem->capacity) {
        self->relaxed.size = RC_NEW(arena, double, n);
        for (int32_t v = 0; !arena->failed && v < n; v++)
            self->relaxed.size[v] = 1;
        self->relaxed.capacity = RC_NEW(arena, double, problem->colors);
        for (int32_t color = 0; !arena->failed && color < problem->colors; color++)
            self->relaxed.capacity[color] = n;
    }
    if (given->storage == RC_SPARSE && !given->conflicts.start[n])
        return !arena->failed;
    self->relaxed.instance = &self->wishes;
    self->wishes = (rc_instance){.n = n, .storage = RC_SPARSE, .gains = given->gains};
    self->wishes.conflicts.start = RC_NEW(arena, int64_t, n + 1);
    rc_lists *lists = &self->wishes.penalties;
    lists->start = RC_NEW(arena, int64_t, n + 2);
    if (arena->failed)
        return false;
    for (int32_t v = 0; v < n; v++) {
        lists->start[v + 2] = list_row(given, v, NULL, NULL, NULL);
        sums[v] += DETERRENCE * total / n;
    }
    rc_lists_reserve(arena, lists, n, true);
    for (int32_t v = 0; !arena->failed && v < n; v++) {
        int64_t first = lists->start[v + 1];
        lists->start[v + 1] += list_row(given, v, sums, lists->item + first, lists->value + first);
    }
    return !arena->failed;
}

static void breed_a_round(breeder *self, double length) {
    rc_run *run = self->run;
    double began = rc_run_now(run), pace = self->time ? self->time / self->work : 1, done = self->work;
    for (rc_island *at = self->islands; at < self->islands + self->count; at++) {
        at->round_end = self->work + fmax(fmin(RC_ROUND, length / pace), RC_ROUND / 100);
        at->search_end = self->work + rc_run_left(run) / pace + 1;
    }
    rc_parallel(rc_island_advance, self->islands, sizeof *self->islands, self->count, self->count);
    for (rc_island *at = self->islands; at < self->islands + self->count; at++) {
        const rc_member *best = at->members + at->best;
        done = fmax(done, rc_island_work(at));
        if (rc_run_allocated(run, &at->arena) && at->size && best->objective < self->offered) {
            self->offered = best->objective;
            rc_run_offer(run, best->coloring);
        }
    }
    rc_run_spend(run, done - self->work);
    self->work = done;
    self->time += rc_run_now(run) - began;
}

/* Goes on until there has been a cycle, however long that takes. */
static void breed(breeder *self, double length) {
    for (double end = self->time + length;
         !self->run->stopped && (self->time < end || !self->islands->cycles);)
        breed_a_round(self, self->time < end ? end - self->time : self->time / 8);
}

/* Both sides start from nothing, or a good start would pass for the work of annealing. The first cycles are
 * short, so where annealing beats them they get a second chance, with its coloring among the parents. */
static bool wins_the_trial(breeder *self, rc_method plain, int32_t *annealed) {
    rc_run *run = self->run;
    double whole = rc_run_left(run);
    breed(self, RC_COARSENING_TRIAL * whole);
    if (run->stopped || self->time > LONGEST_TRIAL * whole || self->offered == INFINITY)
        return self->offered < INFINITY;
    double rival = rc_delegate(run, plain, *run->solver, RC_COARSENING_TRIAL, NULL, annealed);
    double to_beat = (1 - HEADWAY) * rival + HEADWAY * run->problem->instance->gains;
    if (self->offered < to_beat)
        return true;
    for (rc_island *at = self->islands; at < self->islands + self->count; at++) {
        rc_island_admit(at, annealed, NULL);
        at->is_founded = true;
    }
    breed(self, RC_COARSENING_TRIAL * whole);
    return self->offered < to_beat;
}

static void migrate(breeder *self) {
    for (int32_t i = 0; i < self->count; i++) {
        const rc_island *from = self->islands + (i + 1) % self->count;
        if (self->count > 1 && from->size)
            rc_island_admit(self->islands + i, from->members[from->best].coloring,
                            &from->members[from->best].setting);
    }
}

static void search(breeder *self, rc_method plain, int32_t *scratch) {
    rc_run *run = self->run;
    if (run->stopped || !wins_the_trial(self, plain, scratch))
        return;
    rc_island_admit(self->islands, run->best, NULL);
    for (double epoch = EPOCH * rc_run_left(run) + 1; !run->stopped; migrate(self))
        breed(self, epoch);
}

static bool suits(const rc_problem *problem) {
    if (!problem->instance->gains || rc_has_terms(problem) || problem->colors < 2 ||
        problem->n < FEWEST_VERTICES)
        return false;
    /* Each level lists every color's cost for each vertex that cares. */
    double needed = 0, listed = 0;
    for (int32_t v = 0; v < problem->n; v++) {
        needed += problem->size ? problem->size[v] * SMALLEST_CLASS / problem->n : 0;
        listed += rc_has_preference(problem, v) * (double)problem->colors;
    }
    bool has_room = !problem->capacity;
    for (int32_t color = 0; !has_room && color < problem->colors; color++)
        has_room = problem->capacity[color] >= needed;
    return has_room && listed < MOST_LISTED * (double)rc_instance_entries(problem->instance) &&
           is_sparse(problem->instance);
}

void rc_search_coarsened(rc_run *run, rc_method plain) {
    const rc_problem *problem = run->problem;
    if (!suits(problem))
        return;
    rc_arena arena = {0};
    breeder self = {.run = run, .offered = INFINITY};
    if (relax(&self, &arena) && rc_run_left(run) > rc_cycle_work(self.relaxed.instance)) {
        double bytes = ISLAND_BYTES * (double)rc_instance_entries(self.relaxed.instance);
        self.count = (int32_t)fmin(run->solver->threads, fmax(RC_REPLICA_BYTES / bytes, 1));
        int32_t *scratch = RC_NEW(&arena, int32_t, problem->n);
        self.limits = rc_limits_of(&arena, &self.relaxed);
        self.islands = RC_NEW(&arena, rc_island, self.count);
        for (int32_t i = 0; self.islands && i < self.count; i++) {
            rc_island_init(self.islands + i, problem, &self.relaxed, &self.limits, rc_fork(&run->random));
            rc_run_allocated(run, &self.islands[i].arena);
        }
        if (self.islands)
            search(&self, plain, scratch);
        for (int32_t i = 0; self.islands && i < self.count; i++)
            rc_island_free(self.islands + i);
    }
    rc_run_allocated(run, &arena);
    rc_arena_free(&arena);
}
