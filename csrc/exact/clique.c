/* Large cliques of conflicts: branch and bound in each vertex's neighborhood, pruned by greedy coloring
 * (Tomita and Seki, 2003). */
#include "../base/bitset.h"
#include "../model/arguments.h"
#include "../model/run.h"

#define DEFAULT_WORK 3e8
#define FIRST_ALLOWANCE 2e4 /* a neighborhood; it grows each pass, so no single one takes all the time */
enum { LARGEST_NEIGHBORHOOD = 2048, DEEPEST = 1024 };

typedef struct {
    rc_run *run;
    int32_t wanted, *best, best_size;
    int32_t *local, *vertices, *chosen; /* a neighborhood's numbering, both ways, and the clique in hand */
    size_t words;
    uint64_t *adjacent, *candidates, *uncolored, *stable;
    int32_t *order, *color; /* a row a depth */
    int32_t width;
    double allowance;
} clique_search;

/* Lists the candidates by greedy color; a clique among the first i has at most color[i] vertices. */
static int32_t sort_by_color(clique_search *self, const uint64_t *candidates, int32_t *order,
                             int32_t *color) {
    int32_t count = 0;
    RC_COPY(self->uncolored, candidates, self->words);
    for (int32_t colors = 1, before = -1; count > before; colors++) {
        before = count;
        RC_COPY(self->stable, self->uncolored, self->words);
        for (size_t w = 0; w < self->words; w++)
            while (self->stable[w]) {
                int32_t v = (int32_t)(64 * w) + rc_lowest_bit(self->stable[w]);
                rc_flip(self->stable, v);
                rc_flip(self->uncolored, v);
                for (size_t x = w; x < self->words; x++)
                    self->stable[x] &= ~self->adjacent[(size_t)v * self->words + x];
                order[count] = v;
                color[count++] = colors;
            }
    }
    double work = 50 + count * (8.0 + (double)self->words);
    self->allowance -= work;
    rc_run_spend(self->run, work);
    return count;
}

static void extend(clique_search *self, int32_t size) {
    if (size > self->best_size)
        RC_COPY(self->best, self->chosen, self->best_size = size);
    if (self->best_size >= self->wanted)
        return;
    uint64_t *candidates = self->candidates + (size_t)size * self->words, *next = candidates + self->words;
    int32_t *order = self->order + size * self->width, *color = self->color + size * self->width;
    int32_t count = sort_by_color(self, candidates, order, color);
    for (int32_t i = count - 1; i >= 0 && size + color[i] > self->best_size; i--) {
        /* The first dive always finishes: it is the greedy clique. */
        if (self->best_size >= self->wanted ||
            (i < count - 1 && (self->allowance <= 0 || self->run->stopped)))
            return;
        for (size_t w = 0; w < self->words; w++)
            next[w] = candidates[w] & self->adjacent[(size_t)order[i] * self->words + w];
        self->chosen[size] = self->vertices[order[i]];
        extend(self, size + 1);
        rc_flip(candidates, order[i]);
    }
}

static bool ranks_above(const rc_lists *conflicts, int32_t u, int32_t v) {
    int32_t difference = rc_length(conflicts, u) - rc_length(conflicts, v);
    return difference > 0 || (difference == 0 && u > v);
}

/* Cliques in which v has the least degree. */
static void search_around(clique_search *self, int32_t v) {
    const rc_lists *conflicts = &self->run->problem->instance->conflicts;
    int32_t count = 0;
    RC_EACH (e, *conflicts, v)
        if (count < self->width && ranks_above(conflicts, conflicts->item[e], v))
            self->vertices[count++] = conflicts->item[e];
    rc_run_spend(self->run, 20 + 4.0 * rc_length(conflicts, v));
    if (count < self->best_size)
        return;
    self->words = rc_words(count);
    RC_ZERO(self->adjacent, (size_t)count * self->words);
    RC_ZERO(self->candidates + self->words, self->words);
    for (int32_t i = 0; i < count; i++) {
        self->local[self->vertices[i]] = i + 1;
        rc_add(self->candidates + self->words, i);
    }
    for (int32_t i = 0; i < count; i++) {
        RC_EACH (e, *conflicts, self->vertices[i])
            if (self->local[conflicts->item[e]])
                rc_add(self->adjacent + (size_t)i * self->words, self->local[conflicts->item[e]] - 1);
        rc_run_spend(self->run, 20 + 3.0 * rc_length(conflicts, self->vertices[i]));
    }
    for (int32_t i = 0; i < count; i++)
        self->local[self->vertices[i]] = 0;
    self->chosen[0] = v;
    extend(self, 1);
}

rc_error rc_find_clique(rc_solver *solver, int32_t *clique, int32_t *size) {
    rc_run run;
    if (!solver || !rc_check_given(solver->detail, "clique", clique) ||
        !rc_check_given(solver->detail, "size", size))
        return RC_ERROR_ARGUMENT;
    rc_error error = rc_run_open(&run, solver, DEFAULT_WORK);
    if (error)
        return error;
    int32_t n = solver->problem.n, width = RC_MIN(n, LARGEST_NEIGHBORHOOD);
    clique_search self = {.run = &run, .best = clique, .width = width};
    self.wanted = RC_MIN(RC_MIN(solver->problem.colors + 1, n), DEEPEST);
    self.local = RC_NEW(&run.arena, int32_t, n);
    self.vertices = RC_NEW(&run.arena, int32_t, width);
    self.chosen = RC_NEW(&run.arena, int32_t, self.wanted + 1);
    self.adjacent = RC_NEW(&run.arena, uint64_t, (size_t)width * rc_words(width));
    self.candidates = RC_NEW(&run.arena, uint64_t, (size_t)(self.wanted + 2) * rc_words(width));
    self.uncolored = RC_NEW(&run.arena, uint64_t, rc_words(width));
    self.stable = RC_NEW(&run.arena, uint64_t, rc_words(width));
    self.order = RC_NEW(&run.arena, int32_t, (self.wanted + 1) * width);
    self.color = RC_NEW(&run.arena, int32_t, (self.wanted + 1) * width);
    bool *settled = RC_NEW(&run.arena, bool, n), open = rc_run_allocated(&run, &run.arena);
    for (double allowance = FIRST_ALLOWANCE; open; allowance *= 16) {
        open = false;
        for (int32_t v = 0; v < n && !run.stopped && self.best_size < self.wanted; v++) {
            self.allowance = allowance;
            if (!settled[v])
                search_around(&self, v);
            settled[v] = self.allowance > 0;
            open |= !settled[v];
        }
    }
    *size = self.best_size;
    return rc_run_close(&run);
}
