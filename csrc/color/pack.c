/* Bin completion: the hardest vertex that is left opens a class, and a search of subset sums fills it. Large
 * vertices count as hard, and so do those that keep being left over. When some classes cannot be filled, a
 * few others are emptied, and all of them are tried again. */
#include "pack.h"

#include <stdlib.h>

#include "../anneal/tuning.h"
#include "../base/bitset.h"
#include "../model/limits.h"
#include "compatible.h"
#include "evict.h"

#define ROUNDING 1e-9 /* of a class, so that fractional sizes can fill it; the recount has the last word */
#define NOISE 0.3     /* in the order of hardness: variety against packing the large vertices first */
#define SETBACK 0.02  /* the chance of keeping a round that leaves one more class open */
enum { SUBSET_STEPS = 20000 }; /* to fill one class, beyond a few passes over the pool */

typedef struct {
    double hardening;       /* for being left over, in mean sizes */
    double memory;          /* of that, from one round to the next */
    double wide_rounds;     /* the share of rounds that may empty more than one class */
    int32_t most_emptied;   /* classes in such a round: its reach against its cost */
    int32_t restart_rounds; /* for each class, before all are emptied */
} packing_rules;

/* Among many conflicts few sets can form a class, so progress is by many small exchanges. */
static const packing_rules BY_SIZES = {0.1, 0.99, 1, 12, 5},
                           AMONG_CONFLICTS = {0.003, 0.9995, 0.03, 4, 20000};

typedef struct {
    double hardness, size, size_from_here;
    int32_t vertex;
    bool was_waiting; /* in the pool before this round */
} candidate;

typedef struct {
    rc_run *run;
    const rc_problem *problem;
    rc_limits limits;
    const packing_rules *rules;
    int32_t *color; /* -1 in the pool */
    bool *is_open;  /* such a class holds only its pinned vertices */
    int32_t *order, open_count;
    double *pinned; /* the size of those, by color */
    double *left_over;
    candidate *pool;
    int32_t pool_count, *chosen, *fullest;
    uint64_t *bit_of;                       /* by vertex, in a search for a compatible set; otherwise 0 */
    double unplaced, open_least, open_most; /* totals of the pool, and of what the open classes can take */
} packer;

static bool is_pinned(const rc_problem *problem, int32_t v) {
    return problem->pin && problem->pin[v] >= 0;
}

static double least_of(const packer *self, int32_t color) {
    return fmax(self->limits.least[color] - self->pinned[color], 0);
}

static double most_of(const packer *self, int32_t color) {
    return self->limits.most[color] - self->pinned[color];
}

static int hardest_first(const void *one, const void *other) {
    const candidate *a = one, *b = other;
    if (a->hardness == b->hardness)
        return a->vertex - b->vertex;
    return a->hardness < b->hardness ? 1 : -1;
}

/* Drops the vertices that have been placed. */
static void tidy_pool(packer *self) {
    int32_t kept = 0;
    for (int32_t i = 0; i < self->pool_count; i++)
        if (self->color[self->pool[i].vertex] < 0)
            self->pool[kept++] = self->pool[i];
    self->pool_count = kept;
    self->unplaced = 0;
    while (kept--) {
        self->unplaced += self->pool[kept].size;
        self->pool[kept].size_from_here = self->unplaced;
    }
}

/* Empties the open classes into the pool. Vertices of no size wait until the end. */
static void gather_pool(packer *self) {
    const rc_problem *problem = self->problem;
    double noise = NOISE * rc_uniform(&self->run->random);
    self->pool_count = self->open_count = 0;
    self->open_least = self->open_most = 0;
    for (int32_t v = 0; v < problem->n; v++) {
        self->left_over[v] *= self->rules->memory;
        if (is_pinned(problem, v) || !problem->size[v] ||
            (self->color[v] >= 0 && !self->is_open[self->color[v]]))
            continue;
        double hardness =
            (problem->size[v] + self->left_over[v]) * (1 + noise * rc_uniform(&self->run->random));
        self->pool[self->pool_count++] = (candidate){hardness, problem->size[v], 0, v, self->color[v] < 0};
        self->color[v] = -1;
    }
    qsort(self->pool, (size_t)self->pool_count, sizeof *self->pool, hardest_first);
    tidy_pool(self);
    for (int32_t color = 0; color < problem->colors; color++)
        if (self->is_open[color]) {
            self->open_count++;
            self->open_least += least_of(self, color);
            self->open_most += most_of(self, color);
        }
    rc_run_spend(self->run, 4.0 * problem->n + 20.0 * problem->colors + 100.0 * self->pool_count);
}

static bool may_join(const packer *self, int32_t v, int32_t color, int64_t *steps) {
    const rc_lists *conflicts = &self->problem->instance->conflicts;
    *steps += 3 + rc_length(conflicts, v) / 2;
    RC_EACH (e, *conflicts, v)
        if (self->color[conflicts->item[e]] == color)
            return false;
    return !self->problem->color_costs.start || rc_color_cost(self->problem, v, color) < INFINITY;
}

/* Searches depth first for the fullest subset of the pool within the bounds, and settles for `enough`.
 * Returns how many it has put in `fullest`, or -1. */
static int32_t find_subset(packer *self, int32_t color, double least, double enough, double most) {
    const candidate *pool = self->pool;
    int32_t depth = 0, next = 0, count = least <= 0 ? 0 : -1;
    int64_t steps = 0, allowed = SUBSET_STEPS + 20 * (int64_t)self->pool_count;
    double held = 0, best = count ? -INFINITY : 0, tried = 0;
    for (; best < enough && (steps < allowed || next < self->pool_count); steps++) {
        if (next < self->pool_count && held + pool[next].size_from_here >= fmax(least, best)) {
            const candidate *at = pool + next++;
            if (held + at->size <= most && at->size != tried && may_join(self, at->vertex, color, &steps)) {
                self->color[at->vertex] = color;
                self->chosen[depth++] = next - 1;
                held += at->size;
                tried = 0;
            }
            continue;
        }
        if (held >= least && held > best) {
            best = held;
            count = depth;
            RC_COPY(self->fullest, self->chosen, count);
        }
        if (!depth || steps >= allowed)
            break;
        next = self->chosen[--depth];
        self->color[pool[next].vertex] = -1;
        tried = pool[next++].size;
        held -= tried;
    }
    while (depth)
        self->color[pool[self->chosen[--depth]].vertex] = -1;
    rc_run_spend(self->run, 50 + 3.0 * (double)steps + 2.0 * self->pool_count);
    return count;
}

/* Where conflicts leave few subsets, all of them can be tried. This takes the one that leaves the fewest
 * vertices in the pool, counting those more that keep being left over. It returns as find_subset does. */
static int32_t find_compatible_subset(packer *self, int32_t color, double least, double most) {
    const rc_lists *conflicts = &self->problem->instance->conflicts;
    rc_compatible_search search = {.least = least, .most = most, .steps_left = SUBSET_STEPS};
    uint64_t candidates = 0;
    int64_t steps = 0;
    for (int32_t i = 0; i < self->pool_count; i++)
        self->bit_of[self->pool[i].vertex] = (uint64_t)1 << i;
    for (int32_t i = 0; i < self->pool_count; i++) {
        int32_t v = self->pool[i].vertex;
        double noise = 1 + NOISE * rc_uniform(&self->run->random);
        search.size[i] = self->pool[i].size;
        search.value[i] = (self->limits.mean + self->left_over[v]) * noise;
        RC_EACH (e, *conflicts, v)
            search.conflicts[i] |= self->bit_of[conflicts->item[e]];
        if (self->pool[i].was_waiting)
            search.first |= self->bit_of[v];
        if (may_join(self, v, color, &steps))
            candidates |= self->bit_of[v];
    }
    rc_find_compatible_set(&search, candidates);
    int32_t count = 0;
    for (int32_t i = 0; i < self->pool_count; i++) {
        self->bit_of[self->pool[i].vertex] = 0;
        if (rc_has(&search.best, i))
            self->fullest[count++] = i;
    }
    rc_run_spend(self->run, 200 + 3.0 * (double)(steps + SUBSET_STEPS - search.steps_left));
    return count ? count : -1;
}

/* Fills the class so that the other open ones can still hold the rest, if it can. */
static void fill_class(packer *self, int32_t color) {
    assert(self->is_open[color] && self->open_count > 0);
    double own_least = least_of(self, color), own_most = most_of(self, color);
    double spare = self->open_most - self->unplaced, rounding = ROUNDING * self->limits.most[color];
    double least = fmax(own_least, own_most - spare - rounding);
    double most = fmin(own_most, self->unplaced - (self->open_least - own_least) + rounding);
    double fair_waste = RC_PACKING_WASTE * spare / self->open_count * rc_uniform(&self->run->random);
    double enough = fmin(most, own_most - fair_waste) - 2 * rounding;
    bool tries_all = self->rules == &AMONG_CONFLICTS && self->pool_count <= RC_MOST_COMPATIBLE && least > 0;
    int32_t count = tries_all ? find_compatible_subset(self, color, least, most)
                              : find_subset(self, color, least, enough, most);
    if (count < 0)
        return;
    for (int32_t i = 0; i < count; i++)
        self->color[self->pool[self->fullest[i]].vertex] = color;
    self->is_open[color] = false;
    self->open_count--;
    self->open_least -= own_least;
    self->open_most -= own_most;
    tidy_pool(self);
}

static void fill_open_classes(packer *self) {
    gather_pool(self);
    rc_permutation(&self->run->random, self->order, self->problem->colors);
    for (int32_t i = 0, failures = 0;
         i < self->problem->colors && failures < BY_SIZES.most_emptied && !self->run->stopped; i++)
        if (self->is_open[self->order[i]]) {
            fill_class(self, self->order[i]);
            if (self->is_open[self->order[i]])
                failures++;
        }
    for (int32_t i = 0; i < self->pool_count; i++)
        self->left_over[self->pool[i].vertex] += self->rules->hardening * self->limits.mean;
}

/* Eviction places the vertices of no size. */
static void offer(packer *self, rc_evictor *evictor) {
    double pass =
        100.0 * (self->problem->n + (double)self->problem->instance->conflicts.start[self->problem->n]);
    rc_evictor_load(evictor, self->color);
    if (rc_evictor_advance(evictor, pass))
        rc_run_offer(self->run, evictor->color);
    rc_run_spend(self->run, pass);
}

static void pack(packer *self, rc_arena *arena, double end) {
    rc_run *run = self->run;
    int32_t n = self->problem->n, colors = self->problem->colors, fewest_open = colors;
    int32_t *kept_color = RC_CLONE(arena, self->color, n);
    bool *kept_open = RC_CLONE(arena, self->is_open, colors);
    rc_evictor evictor;
    rc_evictor_init(&evictor, arena, self->problem, rc_fork(&run->random));
    rc_run_allocated(run, arena);
    for (int64_t round = 1; !run->stopped && run->best_objective == INFINITY && rc_run_now(run) < end;
         round++) {
        fill_open_classes(self);
        if (!self->open_count)
            offer(self, &evictor);
        int32_t allowed_open = rc_uniform(&run->random) < SETBACK ? fewest_open + 1 : fewest_open;
        if (self->open_count <= allowed_open) {
            fewest_open = self->open_count;
            RC_COPY(kept_color, self->color, n);
            RC_COPY(kept_open, self->is_open, colors);
        } else {
            RC_COPY(self->color, kept_color, n);
            RC_COPY(self->is_open, kept_open, colors);
        }
        int32_t emptied = 1;
        if (round % (self->rules->restart_rounds * (int64_t)colors) == 0)
            emptied = fewest_open = colors;
        else if (rc_uniform(&run->random) < self->rules->wide_rounds)
            emptied += rc_below(&run->random, RC_MIN(colors, self->rules->most_emptied));
        for (int32_t i = 0; i < emptied; i++)
            self->is_open[self->order[i]] = true;
    }
}

bool rc_has_many_conflicts(const rc_problem *problem) {
    return (double)problem->instance->conflicts.start[problem->n] > (double)problem->n * problem->colors;
}

bool rc_needs_packing(const rc_problem *problem) {
    if (!problem->capacity)
        return false;
    double total = 0, smallest = INFINITY, largest = 0, least = 0, most = 0;
    for (int32_t v = 0; v < problem->n; v++) {
        total += problem->size[v];
        smallest = problem->size[v] ? fmin(smallest, problem->size[v]) : smallest;
        largest = fmax(largest, problem->size[v]);
    }
    for (int32_t color = 0; color < problem->colors; color++) {
        least += problem->minimum ? problem->minimum[color] : 0;
        most += problem->capacity[color];
    }
    double spare = fmin(most - total, least ? total - least : INFINITY);
    return smallest < largest && spare >= 0 &&
           spare < RC_PACKING_TIGHTNESS * total / problem->n * problem->colors;
}

void rc_pack(rc_run *run, double share) {
    const rc_problem *problem = run->problem;
    if (run->best_objective < INFINITY || !rc_needs_packing(problem))
        return;
    rc_arena arena = {0};
    packer self = {.run = run, .problem = problem, .limits = rc_limits_of(&arena, problem)};
    self.color = RC_NEW(&arena, int32_t, problem->n);
    self.chosen = RC_NEW(&arena, int32_t, problem->n);
    self.fullest = RC_NEW(&arena, int32_t, problem->n);
    self.bit_of = RC_NEW(&arena, uint64_t, problem->n);
    self.rules = rc_has_many_conflicts(problem) ? &AMONG_CONFLICTS : &BY_SIZES;
    self.pool = RC_NEW(&arena, candidate, problem->n);
    self.left_over = RC_NEW(&arena, double, problem->n);
    self.is_open = RC_NEW(&arena, bool, problem->colors);
    self.order = RC_NEW(&arena, int32_t, problem->colors);
    self.pinned = RC_NEW(&arena, double, problem->colors);
    if (rc_run_allocated(run, &arena)) {
        for (int32_t v = 0; v < problem->n; v++) {
            self.color[v] = problem->pin ? problem->pin[v] : -1;
            if (self.color[v] >= 0)
                self.pinned[self.color[v]] += problem->size[v];
        }
        for (int32_t color = 0; color < problem->colors; color++)
            self.is_open[color] = true;
        pack(&self, &arena, rc_run_now(run) + share * rc_run_left(run));
    }
    rc_arena_free(&arena);
}
