/* Depth-first search over classes, adding vertices in order of gain, and leaving a branch once all that its
 * candidates could gain would not bring it below the limit. */
#include "pricing.h"

#include <stdlib.h>

#include "../base/bitset.h"
#include "../model/instance.h"

typedef struct {
    double gain; /* of joining the class in hand */
    int32_t vertex;
} candidate;

typedef struct {
    rc_pricing *job;
    size_t words;
    uint64_t *members;
    candidate *candidates; /* n a depth */
    double *bounds;        /* likewise: the most that the candidates from each on can gain */
    int32_t *group, *next_in_group;
    double *spare;
    double *hope;       /* the most that each candidate can gain, with the help of those after it */
    int32_t base, room; /* the heap in hand is classes[base .. base + room - 1], worst on top */
    double limit, work;
} pricer;

static void copy_class(pricer *self, int32_t to, int32_t from) {
    rc_pricing *job = self->job;
    job->values[self->base + to] = job->values[self->base + from];
    RC_COPY(job->classes + (size_t)(self->base + to) * self->words,
            job->classes + (size_t)(self->base + from) * self->words, self->words);
}

static void keep(pricer *self, double value) {
    rc_pricing *job = self->job;
    double *values = job->values + self->base;
    int32_t count = job->count - self->base, at = 0;
    if (count < self->room) {
        job->count++;
        for (at = count; at > 0 && values[(at - 1) / 2] < value; at = (at - 1) / 2)
            copy_class(self, at, (at - 1) / 2);
    } else {
        for (int32_t child = 1; child < count; at = child, child = 2 * at + 1) {
            if (child + 1 < count && values[child + 1] > values[child])
                child++;
            if (values[child] <= value)
                break;
            copy_class(self, at, child);
        }
    }
    values[at] = value;
    RC_COPY(job->classes + (size_t)(self->base + at) * self->words, self->members, self->words);
    if (job->count - self->base == self->room)
        self->limit = values[0];
}

/* Groups the candidates so that a group gains no more than its best member: in a group each pair costs at
 * least the smaller gain. Working from the back gives a bound for every suffix. */
static void bound_suffixes(pricer *self, const candidate *candidates, int32_t count, double *bounds) {
    int32_t groups = 0, *next = self->next_in_group;
    double total = 0;
    for (int32_t i = count - 1; i >= 0; i--) {
        double gain = candidates[i].gain;
        const double *pairs = self->job->pairs + (size_t)candidates[i].vertex * (size_t)self->job->n;
        for (int32_t j = i + 1; self->job->has_wishes && j < count; j++)
            gain -= RC_MIN(pairs[candidates[j].vertex], 0);
        self->work += self->job->has_wishes ? count - i : 0;
        self->hope[i] = gain;
        int32_t group = 0;
        for (; gain > 0 && group < groups; group++) {
            int32_t j = self->group[group];
            while (j >= 0 && pairs[candidates[j].vertex] >= RC_MIN(gain, self->hope[j]))
                j = next[j];
            if (j < 0)
                break;
        }
        if (gain > 0) {
            if (group == groups) {
                self->group[groups++] = -1;
                self->spare[group] = 0;
            }
            next[i] = self->group[group];
            self->group[group] = i;
            total += RC_MAX(gain - self->spare[group], 0);
            self->spare[group] = RC_MAX(gain, self->spare[group]);
            self->work += 5 + 4 * group;
        }
        bounds[i] = total;
    }
}

static void open_heap(pricer *self) {
    rc_pricing *job = self->job;
    self->base = job->count;
    self->room = RC_MIN(job->each, job->most - job->count);
    self->limit = job->limit;
}

static void extend(pricer *self, int32_t depth, int32_t count, double value, double used) {
    rc_pricing *job = self->job;
    candidate *candidates = self->candidates + (size_t)depth * (size_t)job->n, *next = candidates + job->n;
    double *bounds = self->bounds + (size_t)depth * (size_t)job->n, most_work = job->work;
    bound_suffixes(self, candidates, count, bounds);
    for (int32_t i = 0; i < count; i++) {
        if (depth == 0 && job->each > 0)
            open_heap(self);
        if (value - bounds[i] >= self->limit)
            return;
        if (self->work > most_work || !self->room) {
            job->complete = 0;
            return;
        }
        int32_t v = candidates[i].vertex, kept = 0;
        double joined = value - candidates[i].gain, filled = used + job->sizes[v], positive = 0;
        const double *pairs = job->pairs + (size_t)v * (size_t)job->n;
        /* Adding vertices gains at most `reach`, so one that loses more than that is out for good.
         * With negative pairs v itself can raise what the others gain, so nothing is known yet. */
        double reach =
            job->has_wishes ? INFINITY : self->limit - joined + (i + 1 < count ? bounds[i + 1] : 0);
        if (filled > job->capacity || reach <= 0)
            continue;
        for (int32_t j = i + 1; j < count; j++) {
            next[kept] = (candidate){candidates[j].gain - pairs[candidates[j].vertex], candidates[j].vertex};
            positive += RC_MAX(next[kept].gain, 0);
            bool may_join =
                next[kept].gain > -reach && filled + job->sizes[candidates[j].vertex] <= job->capacity;
            kept += may_join ? 1 : 0;
        }
        self->work += 20 + 2 * (count - i);
        rc_flip(self->members, v);
        if (joined < self->limit && filled >= job->minimum)
            keep(self, joined);
        if (depth == 0 && job->each > 0) /* each first vertex gets its share of what is left */
            job->work = self->work + (most_work - self->work) * fmin(1, 4.0 / (count - i));
        if (kept && (job->has_wishes || joined - positive < self->limit))
            extend(self, depth + 1, kept, joined, filled);
        job->work = most_work;
        rc_flip(self->members, v);
    }
}

static int by_falling_gain(const void *one, const void *other) {
    const candidate *a = one, *b = other;
    if (a->gain == b->gain)
        return a->vertex - b->vertex;
    return a->gain < b->gain ? 1 : -1;
}

rc_error rc_price(rc_pricing *job) {
    size_t n = (size_t)job->n;
    rc_arena arena = {0};
    pricer self = {.job = job, .words = rc_words(job->n), .room = job->most, .limit = job->limit};
    self.members = RC_NEW(&arena, uint64_t, self.words);
    self.candidates = RC_NEW(&arena, candidate, n * (n + 2));
    self.bounds = RC_NEW(&arena, double, n * (n + 2));
    self.group = RC_NEW(&arena, int32_t, n);
    self.next_in_group = RC_NEW(&arena, int32_t, n);
    self.spare = RC_NEW(&arena, double, n);
    self.hope = RC_NEW(&arena, double, n);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    int32_t count = 0;
    for (int32_t v = 0; !error && v < job->n; v++)
        if (job->gains[v] > -INFINITY)
            self.candidates[count++] = (candidate){job->gains[v], v};
    if (!error) {
        qsort(self.candidates, (size_t)count, sizeof *self.candidates, by_falling_gain);
        job->count = 0;
        job->complete = 1;
        extend(&self, 0, count, 0, 0);
        job->work = self.work;
        if (job->each <= 0)
            job->limit = self.limit;
    }
    rc_arena_free(&arena);
    return error;
}
