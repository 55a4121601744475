/* Finds broken cuts by local search: from a random start of some shape, it exchanges, adds and drops vertices
 * while that breaks the cut further. */
#include <math.h>
#include <string.h>

#include "../base/arena.h"
#include "../base/random.h"
#include "cuts.h"

#define LEAST_BREACH 0.02 /* less than this may be only the point's lack of convergence */
enum { SHAPES = 6, MOST_PASSES = 3 };

typedef struct {
    rc_separation *job;
    rc_random random;
    int8_t *signs;
    int32_t *members, size, positive;
    double *field; /* by vertex: what it would add to the sum with the sign +1 */
    double sum, work;
    uint64_t *seen; /* a hash table of the known cuts */
    size_t slots;
} separator;

/* Adds a vertex to the cut or takes it out, all but the list of members. */
static void change(separator *self, int32_t v, int sign) {
    int32_t n = self->job->cuts.n, step = sign - self->signs[v];
    const double *row = self->job->point + v * n;
    self->sum += step * (self->field[v] - self->signs[v] * row[v]);
    for (int32_t u = 0; u < n; u++)
        self->field[u] += step * row[u];
    self->size += sign ? 1 : -1;
    self->positive += RC_MAX(sign, 0) - RC_MAX(self->signs[v], 0);
    self->signs[v] = (int8_t)sign;
    self->work += 10 + 1.1 * n;
}

static void add(separator *self, int32_t v, int sign) {
    self->members[self->size] = v;
    change(self, v, sign);
}

/* Some vertex must be outside the cut. */
static int32_t best_outsider(const separator *self, int sign) {
    int32_t best = 0;
    double least = INFINITY;
    for (int32_t v = 0; v < self->job->cuts.n; v++)
        if (sign * self->field[v] < least && !self->signs[v])
            least = sign * self->field[best = v];
    return best;
}

/* The limit of the cut, if it had so many more positive signs. */
static double limit_with(const separator *self, int32_t more) {
    return rc_cut_limit(self->positive + more, self->size - self->positive, self->job->cuts.colors);
}

static bool exchange_members(separator *self) {
    double before = self->sum;
    for (int32_t i = self->size - 1; i >= 0; i--) {
        int sign = self->signs[self->members[i]];
        change(self, self->members[i], 0);
        change(self, self->members[i] = best_outsider(self, sign), sign);
    }
    return self->sum < before - 1e-9;
}

/* Adds the vertices that pay for the limit's rise, and drops those that do not. */
static void resize(separator *self) {
    while (self->size < self->job->cuts.n) {
        int32_t v = best_outsider(self, 1);
        if (self->field[v] > limit_with(self, 1) - limit_with(self, 0) - LEAST_BREACH)
            break;
        add(self, v, 1);
    }
    for (int32_t i = self->size - 1; i >= 0 && self->size > 3; i--) {
        int32_t v = self->members[i];
        if (self->signs[v] > 0 && self->field[v] - 1 >= limit_with(self, 0) - limit_with(self, -1)) {
            change(self, v, 0);
            self->members[i] = self->members[self->size];
        }
    }
}

/* Remembers the cut. Changing every sign gives the same cut. */
static bool is_new(separator *self, const int8_t *signs) {
    uint64_t hash = 0;
    for (int32_t v = 0, first = 0; v < self->job->cuts.n; v++)
        if (signs[v]) {
            first = first ? first : signs[v];
            hash += rc_mix(2 * (uint64_t)v + (signs[v] == first ? 2 : 1));
        }
    size_t slot = (size_t)(hash % self->slots);
    while (self->seen[slot] && self->seen[slot] != hash)
        slot = (slot + 1) % self->slots;
    bool is_known = self->seen[slot] != 0;
    self->seen[slot] = hash;
    return !is_known;
}

static void try_shape(separator *self, int32_t positive, int32_t negative) {
    rc_cuts *cuts = &self->job->cuts;
    RC_ZERO(self->signs, cuts->n);
    RC_ZERO(self->field, cuts->n);
    self->sum = self->size = self->positive = 0;
    for (int32_t i = 0; i < positive + negative; i++) {
        int sign = i % 2 && i / 2 < negative ? -1 : 1;
        int32_t v = rc_below(&self->random, cuts->n);
        add(self, i >= 2 || self->signs[v] ? best_outsider(self, sign) : v, sign);
    }
    for (int pass = 0; pass < MOST_PASSES && exchange_members(self); pass++)
        continue;
    resize(self);
    double breach = limit_with(self, 0) - self->sum;
    if (breach > LEAST_BREACH && is_new(self, self->signs)) {
        RC_COPY(cuts->signs + (size_t)cuts->count * (size_t)cuts->n, self->signs, cuts->n);
        self->job->depths[cuts->count++] = breach / sqrt(self->size * (self->size - 1) / 2.0);
    }
}

/* The shapes share the work equally, since which of them pay depends on the instance. */
static void try_shapes(separator *self) {
    rc_separation *job = self->job;
    int32_t colors = RC_MIN(job->cuts.colors, job->cuts.n);
    double spent[SHAPES] = {0};
    while (self->work < job->work && job->cuts.count < job->most) {
        int next = 0;
        for (int shape = 1; shape < SHAPES; shape++)
            next = spent[shape] < spent[next] ? shape : next;
        int32_t crowd = colors * (2 + rc_below(&self->random, 4)) + 1;
        int32_t positive[SHAPES] = {2, colors + 1, 3, colors + 2, crowd, 4},
                negative[SHAPES] = {1, 0, 2, 1, 0, 3};
        double before = self->work;
        self->work += 10.0 * job->cuts.n;
        if (positive[next] + negative[next] <= job->cuts.n)
            try_shape(self, positive[next], negative[next]);
        spent[next] += self->work - before;
    }
}

rc_error rc_separate(rc_separation *job) {
    int32_t n = job->cuts.n;
    rc_arena arena = {0};
    separator self = {.job = job, .random = {rc_mix(job->seed)}, .slots = 2 * (size_t)job->most + 1};
    self.signs = RC_NEW(&arena, int8_t, n);
    self.members = RC_NEW(&arena, int32_t, n);
    self.field = RC_NEW(&arena, double, n);
    self.seen = RC_NEW(&arena, uint64_t, self.slots);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    for (int32_t i = 0; !error && i < job->cuts.count; i++)
        is_new(&self, job->cuts.signs + (size_t)i * (size_t)n);
    if (!error && n >= 3)
        try_shapes(&self);
    job->work = self.work;
    rc_arena_free(&arena);
    return error;
}
