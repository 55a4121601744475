/* Grows one block at a time from a seed, always by the vertex that is most attached to it, and ends it where
 * the least weight leaves it. Each block is of use at once, so a huge instance can stop at any time. */
#include "blocks.h"

#include "../exact/bounds.h"

enum { FREE = -1, DROPPED = -2, GROWING = -3 };
enum { FRUITLESS = 30 }; /* blocks that come to nothing, for each that does not, before it gives up */

typedef struct {
    double urge;
    int32_t vertex;
} candidate;

typedef struct {
    rc_run *run;
    const rc_lists *links[2]; /* conflicts, then penalties */
    double conflict;          /* the weight of one; no penalty weighs more */
    int32_t *block, *degree, *queue;
    double *total, *attached; /* by vertex: the weight of its links, and of those into the growing block */
    candidate *heap;          /* a vertex enters again whenever it is more attached */
    int64_t heap_size;
} grower;

static double weight_of(const grower *self, int kind, int64_t e) {
    return kind ? RC_MIN(fabs(self->links[1]->value[e]), self->conflict) : self->conflict;
}

static bool charge(grower *self, int32_t v, double each) {
    return rc_run_spend(self->run, each * (2 + rc_length(self->links[0], v) + rc_length(self->links[1], v)));
}

/* Whether v can always be colored last, at the least that its pairs with the vertices in `state` can cost. */
static bool is_loose(const grower *self, int32_t v, int32_t state) {
    if (self->degree[v] >= self->run->problem->colors)
        return self->degree[v] == 0;
    if (self->degree[v] > 1 && self->run->problem->instance->gains)
        RC_EACH (e, *self->links[1], v)
            if (self->links[1]->value[e] < 0 && self->block[self->links[1]->item[e]] == state)
                return false;
    return true;
}

/* Drops the loose ones among `vertices`, again and again. Returns how many are left, which now come first. */
static int32_t peel(grower *self, int32_t *vertices, int32_t count, int32_t state) {
    int32_t queued = 0, kept = 0;
    for (int32_t i = 0; i < count && charge(self, vertices[i], 5); i++) {
        self->degree[vertices[i]] = 0;
        for (int kind = 0; kind < 2; kind++)
            RC_EACH (e, *self->links[kind], vertices[i])
                if (self->block[self->links[kind]->item[e]] == state)
                    self->degree[vertices[i]]++;
    }
    for (int32_t i = 0; i < count; i++)
        if (is_loose(self, vertices[i], state))
            self->block[self->queue[queued++] = vertices[i]] = DROPPED;
    for (int32_t i = 0; i < queued && charge(self, self->queue[i], 8); i++)
        for (int kind = 0; kind < 2; kind++)
            RC_EACH (e, *self->links[kind], self->queue[i]) {
                int32_t u = self->links[kind]->item[e];
                if (self->block[u] == state && (self->degree[u]--, is_loose(self, u, state)))
                    self->block[self->queue[queued++] = u] = DROPPED;
            }
    for (int32_t i = 0; i < count; i++)
        if (self->block[vertices[i]] == state)
            vertices[kept++] = vertices[i];
    return kept;
}

static void push(grower *self, candidate entry) {
    int64_t at = self->heap_size++;
    for (; at > 0 && self->heap[(at - 1) / 2].urge < entry.urge; at = (at - 1) / 2)
        self->heap[at] = self->heap[(at - 1) / 2];
    self->heap[at] = entry;
}

static int32_t pop(grower *self) {
    int32_t top = self->heap[0].vertex;
    candidate last = self->heap[--self->heap_size];
    int64_t at = 0;
    for (int64_t child = 1; child < self->heap_size; at = child, child = 2 * at + 1) {
        if (child + 1 < self->heap_size && self->heap[child + 1].urge > self->heap[child].urge)
            child++;
        if (self->heap[child].urge <= last.urge)
            break;
        self->heap[at] = self->heap[child];
    }
    self->heap[at] = last;
    return top;
}

static double total_weight(grower *self, int32_t v) {
    if (self->total[v] == 0) {
        for (int kind = 0; kind < 2; kind++)
            RC_EACH (e, *self->links[kind], v)
                self->total[v] +=
                    self->block[self->links[kind]->item[e]] == DROPPED ? 0 : weight_of(self, kind, e);
        charge(self, v, 6);
    }
    return self->total[v];
}

/* Writes the block around `seed`, and returns its size. */
static int32_t grow(grower *self, int32_t seed, int32_t largest, int32_t *members) {
    int32_t size = 0, best_size = 0;
    double inside = 0, volume = 0, best_share = -1;
    bool is_whole = true, has_choice = largest < self->run->problem->n;
    self->heap_size = 0;
    for (push(self, (candidate){0, seed}); self->heap_size;) {
        int32_t v = pop(self);
        if (rc_run_spend(self->run, 50) && self->block[v] != FREE)
            continue;
        if (size == largest || !charge(self, v, 30)) {
            is_whole = false;
            break;
        }
        self->block[members[size++] = v] = GROWING;
        inside += self->attached[v];
        volume += total_weight(self, v);
        for (int kind = 0; kind < 2; kind++)
            RC_EACH (e, *self->links[kind], v) {
                int32_t u = self->links[kind]->item[e];
                if (self->block[u] == FREE) {
                    self->attached[u] += weight_of(self, kind, e);
                    double urge = has_choice ? self->attached[u] / sqrt(total_weight(self, u) + 1e-300) : 0;
                    push(self, (candidate){urge, u});
                }
            }
        if (size < largest / 3 || inside >= best_share * volume) {
            best_share = inside / (volume + 1e-300);
            best_size = size;
        }
    }
    /* No later block can reach these vertices then, and tidying a huge one would delay Ctrl-C. */
    if (is_whole || self->run->stopped)
        return self->run->stopped ? 0 : size;
    for (int32_t i = 0; i < size; i++) {
        self->block[members[i]] = i < best_size ? GROWING : FREE;
        for (int kind = 0; kind < 2; kind++)
            RC_EACH (e, *self->links[kind], members[i])
                self->attached[self->links[kind]->item[e]] = 0;
    }
    return best_size;
}

static void grow_blocks(grower *self, int32_t largest, rc_blocks *blocks) {
    int32_t n = self->run->problem->n, fruitless = 0;
    int64_t penalties = self->links[1]->start[n];
    for (int64_t e = 0; e < penalties; e++)
        self->conflict += 4 * fabs(self->links[1]->value[e]) / (double)penalties;
    for (int32_t v = 0; v < n; v++)
        self->block[blocks->members[v] = v] = FREE;
    peel(self, blocks->members, n, FREE);
    for (int32_t seed = 0; seed < n && !self->run->stopped && fruitless < FRUITLESS * (blocks->count + 1);) {
        if (self->block[seed] != FREE) {
            seed++;
            continue;
        }
        int32_t *members = blocks->members + blocks->start[blocks->count];
        int32_t grown = grow(self, seed, largest, members), size = peel(self, members, grown, GROWING);
        if (!size && grown >= largest / 3)
            fruitless++;
        if (!size || self->run->stopped)
            continue;
        for (int32_t i = 0; i < size; i++)
            self->block[members[i]] = blocks->count;
        blocks->start[blocks->count + 1] = blocks->start[blocks->count] + size;
        blocks->count++;
    }
}

static double gains_outside(const grower *self) {
    const rc_lists *penalties = self->links[1];
    double sum = 0;
    for (int32_t v = 0; self->run->problem->instance->gains && v < self->run->problem->n; v++)
        RC_EACH (e, *penalties, v)
            if (penalties->value[e] < 0 &&
                (self->block[v] < 0 || self->block[v] != self->block[penalties->item[e]]))
                sum += penalties->value[e];
    return sum / 2 * (1 + (double)penalties->start[self->run->problem->n] * 0x1p-52);
}

rc_error rc_find_blocks(rc_solver *solver, int32_t largest, rc_blocks *blocks) {
    rc_run run;
    rc_error error = rc_run_open(&run, solver, INFINITY);
    if (error)
        return error;
    const rc_instance *instance = run.problem->instance;
    int32_t n = instance->n;
    blocks->count = blocks->start[0] = 0;
    blocks->outside = rc_least_color_costs(&run) * (1 - n * 0x1p-52);
    if (instance->storage != RC_SPARSE) {
        for (int32_t v = 0; v < n; v++)
            blocks->members[v] = v;
        blocks->start[++blocks->count] = n;
    } else {
        grower self = {.run = &run, .links = {&instance->conflicts, &instance->penalties}};
        self.block = RC_NEW(&run.arena, int32_t, n);
        self.degree = RC_NEW(&run.arena, int32_t, n);
        self.queue = RC_NEW(&run.arena, int32_t, n);
        self.total = RC_NEW(&run.arena, double, n);
        self.attached = RC_NEW(&run.arena, double, n);
        self.heap = RC_NEW(&run.arena, candidate, rc_instance_entries(instance) / 2 + n + 1);
        if (rc_run_allocated(&run, &run.arena)) {
            grow_blocks(&self, largest, blocks);
            blocks->outside += gains_outside(&self);
        }
    }
    blocks->work = run.work;
    return rc_run_close(&run);
}
