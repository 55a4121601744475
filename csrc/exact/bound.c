/* Lower bounds that take a small share of the time. docs/exact.md derives each. */
#include <stdlib.h>

#include "../model/run.h"

#define DEFAULT_WORK 3e8
#define ROUNDING 1e-13 /* of the terms of a difference; taken off, so that a bound errs downward */
enum { LARGEST_GROUP = 512, MOST_RANKED_CELLS = 1 << 23, PRICE_STEPS = 30 };

static int ascending(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/* The pairs that share a color when n vertices are split as evenly as can be. */
static double even_pairs(int64_t n, int64_t colors) {
    int64_t size = n / colors, larger = n % colors;
    return (double)(colors * size * (size - 1) / 2 + larger * size);
}

/* Heavy vertices stand alone and the rest level out, as if they could be poured. */
static double product_bound(rc_run *run) {
    const rc_instance *instance = run->problem->instance;
    int32_t n = instance->n, colors = run->problem->colors;
    if (instance->constant)
        return instance->scale * even_pairs(n, colors);
    double *weights = RC_CLONE(&run->arena, instance->weights, n), sum = 0, squares = 0, best = 0;
    if (!rc_run_allocated(run, &run->arena))
        return 0;
    qsort(weights, (size_t)n, sizeof *weights, ascending);
    /* Leaving vertices out is valid too: the lightest i + 1 share what the heavy ones leave. */
    for (int32_t i = 0; i < n; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
        int32_t shared = colors - (n - 1 - i);
        if (shared >= 1 && weights[i] <= sum / shared)
            best = (sum * sum / shared * (1 - ROUNDING - n * 0x1p-51) - squares) / 2;
    }
    return instance->scale * fmax(best, 0);
}

/* Row v holds what v pays, at least, in a class of 1, 2, ... `width` vertices. */
typedef struct {
    double *least;
    int32_t rows, width;
} share_table;

/* Reorders `values` so that the `count` smallest come first. */
static void partition_smallest(double *values, int32_t length, int32_t count) {
    for (int32_t low = 0, high = length - 1; low < high && count < length;) {
        double pivot = values[low + (high - low) / 2];
        int32_t left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                double value = values[left];
                values[left++] = values[right];
                values[right--] = value;
            }
        }
        if (count <= right)
            high = right;
        else if (count >= left)
            low = left;
        else
            return;
    }
}

/* `penalties` are a vertex's with each of its group, itself included as a 0. */
static void add_row(share_table *table, double *penalties, int32_t length) {
    double *least = table->least + (size_t)table->rows++ * (size_t)table->width, sum = 0;
    partition_smallest(penalties, length, table->width);
    qsort(penalties, (size_t)table->width, sizeof *penalties, ascending);
    for (int32_t i = 0; i < table->width; i++)
        least[i] = sum += penalties[i] / 2;
}

/* The bound at a price a class, and how many classes the vertices would fill at that price. */
static double priced_bound(const share_table *table, int32_t colors, double price, double *classes) {
    double total = 0;
    *classes = 0;
    for (int32_t v = 0; v < table->rows; v++) {
        const double *least = table->least + (size_t)v * (size_t)table->width;
        int32_t size = 1;
        while (size < table->width && least[size] + price / (size + 1) <= least[size - 1] + price / size)
            size++;
        /* Past the table's width nothing is known but that costs do not fall. */
        double share = size == table->width && size < table->rows ? 0 : 1.0 / size;
        total += least[size - 1] + price * share;
        *classes += share;
    }
    return total * (1 - ROUNDING - table->rows * 0x1p-52) - price * colors;
}

/* Each vertex pays half of its cheapest classmates, and 1 / size sums to at most the number of colors. */
static double share_bound(const share_table *table, int32_t colors) {
    double best = 0, classes, low = -60, high = 30, unit = 0;
    for (size_t i = 0; i < (size_t)table->rows * (size_t)table->width; i++)
        unit = table->least[i] < INFINITY ? RC_MAX(unit, table->least[i]) : unit;
    for (int step = 0; step < PRICE_STEPS && unit > 0; step++) {
        double middle = (low + high) / 2;
        best = fmax(best, priced_bound(table, colors, unit * exp2(middle), &classes));
        *(classes > colors ? &low : &high) = middle;
    }
    return best;
}

static double whole_graph_bound(rc_run *run) {
    int32_t n = run->problem->n, colors = run->problem->colors;
    share_table table = {.width = RC_MIN(n, 2 * (n / colors) + 8)};
    if ((double)n * table.width > MOST_RANKED_CELLS || 12.0 * n * n > rc_run_left(run))
        return 0;
    table.least = RC_NEW(&run->arena, double, n *table.width);
    double *row = RC_NEW(&run->arena, double, n);
    while (rc_run_allocated(run, &run->arena) && table.rows < n &&
           rc_run_spend(run, 8.0 * n + 50 * table.width)) {
        rc_penalty_row(run->problem->instance, table.rows, row);
        add_row(&table, row, n);
    }
    return table.rows == n ? share_bound(&table, colors) : 0;
}

typedef struct {
    rc_run *run;
    int32_t members[LARGEST_GROUP], size;
    int32_t *place; /* of each vertex in the group, plus 1 */
    int32_t *links; /* how many members each vertex is linked to */
    double *tie;    /* and how strongly */
    bool *spent;    /* in an earlier group: groups must not share pairs */
    double *pairs;  /* scratch */
    share_table table;
} grouper;

static void count_links(grouper *self, int32_t v, int sign) {
    const rc_instance *instance = self->run->problem->instance;
    RC_EACH (e, instance->conflicts, v)
        self->links[instance->conflicts.item[e]] += sign;
    RC_EACH (e, instance->penalties, v) {
        int32_t u = instance->penalties.item[e];
        self->links[u] += sign;
        self->tie[u] = sign > 0 ? self->tie[u] + 1 / instance->penalties.value[e] : 0;
    }
    rc_run_spend(self->run, 4.0 * (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v)));
}

/* The seed's neighbor that is linked to every member, with the fewest cheap pairs; or -1. */
static int32_t next_member(grouper *self) {
    const rc_instance *instance = self->run->problem->instance;
    const rc_lists *kinds[] = {&instance->conflicts, &instance->penalties};
    int32_t best = -1;
    for (int kind = 0; kind < 2; kind++)
        RC_EACH (e, *kinds[kind], self->members[0]) {
            int32_t u = kinds[kind]->item[e];
            if (self->links[u] == self->size && !self->spent[u] &&
                (best < 0 || self->tie[u] < self->tie[best]))
                best = u;
        }
    return best;
}

/* The better of the shares and the cheapest pairs that an even split must join. */
static double group_bound(grouper *self) {
    const rc_instance *instance = self->run->problem->instance;
    int32_t size = self->size, colors = self->run->problem->colors, count = 0;
    double row[LARGEST_GROUP], cheapest = 0;
    self->table.rows = 0;
    self->table.width = size;
    for (int32_t i = 0; i < size; i++) {
        for (int32_t j = 0; j < size; j++)
            row[j] = i == j ? 0 : INFINITY;
        RC_EACH (e, instance->penalties, self->members[i]) {
            int32_t j = self->place[instance->penalties.item[e]] - 1;
            if (j >= 0)
                row[j] = instance->penalties.value[e];
            if (j > i)
                self->pairs[count++] = row[j];
        }
        add_row(&self->table, row, size);
    }
    int32_t joined = RC_MIN(count, (int32_t)even_pairs(size, colors));
    partition_smallest(self->pairs, count, joined);
    for (int32_t i = 0; i < joined; i++)
        cheapest += self->pairs[i];
    rc_run_spend(self->run, 100.0 * size * size);
    return fmax(cheapest, share_bound(&self->table, colors));
}

/* Returns the bound of a group around `seed` in which no pair is free. */
static double grow_group(grouper *self, int32_t seed, bool keep) {
    self->size = 0;
    for (int32_t v = seed; v >= 0 && self->size < LARGEST_GROUP; v = next_member(self)) {
        self->members[self->size++] = v;
        self->place[v] = self->size;
        count_links(self, v, 1);
    }
    double bound = self->size > self->run->problem->colors ? group_bound(self) : 0;
    for (int32_t i = 0; i < self->size; i++) {
        self->place[self->members[i]] = 0;
        self->spent[self->members[i]] = keep && bound > 0;
        count_links(self, self->members[i], -1);
    }
    return bound;
}

typedef struct {
    double minus_bound; /* first, so that `ascending` sorts these */
    int32_t seed;
} ranked_seed;

static double dense_groups_bound(rc_run *run) {
    const rc_instance *instance = run->problem->instance;
    int32_t n = instance->n, seeds = 0;
    size_t largest = (size_t)RC_MIN(n, LARGEST_GROUP);
    grouper self = {.run = run};
    self.place = RC_NEW(&run->arena, int32_t, n);
    self.links = RC_NEW(&run->arena, int32_t, n);
    self.tie = RC_NEW(&run->arena, double, n);
    self.spent = RC_NEW(&run->arena, bool, n);
    self.pairs = RC_NEW(&run->arena, double, largest *largest);
    self.table.least = RC_NEW(&run->arena, double, largest *largest);
    ranked_seed *ranked = RC_NEW(&run->arena, ranked_seed, n);
    if (!rc_run_allocated(run, &run->arena))
        return 0;
    double half = rc_run_left(run) / 2, total = 0;
    for (int32_t v = 0; v < n && !run->stopped && (v % 16 || rc_run_left(run) > half); v++) {
        if (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v) < run->problem->colors)
            continue;
        ranked[seeds] = (ranked_seed){-grow_group(&self, v, false), v};
        seeds += ranked[seeds].minus_bound < 0;
    }
    qsort(ranked, (size_t)seeds, sizeof *ranked, ascending);
    for (int32_t i = 0; i < seeds && !run->stopped; i++)
        if (!self.spent[ranked[i].seed])
            total += grow_group(&self, ranked[i].seed, true);
    return total;
}

static double least_color_costs(rc_run *run) {
    const rc_problem *problem = run->problem;
    double total = 0, *costs = RC_NEW(&run->arena, double, problem->colors);
    bool any = rc_run_allocated(run, &run->arena) && (problem->color_costs.start || problem->home);
    for (int32_t v = 0; any && v < problem->n && rc_run_spend(run, 2.0 * problem->colors); v++) {
        double least = INFINITY;
        rc_color_costs(problem, v, costs);
        for (int32_t color = 0; color < problem->colors; color++)
            least = RC_MIN(costs[color], least);
        total += least < INFINITY ? least : 0;
    }
    return total;
}

rc_error rc_lower_bound(rc_solver *solver, double *bound) {
    rc_run run;
    rc_error error = bound ? rc_run_open(&run, solver, DEFAULT_WORK) : RC_ERROR_ARGUMENT;
    if (error)
        return error;
    const rc_instance *instance = solver->problem.instance;
    double own = least_color_costs(&run), pairs = 0;
    if (instance->n > solver->problem.colors) {
        if (instance->storage == RC_PRODUCT)
            pairs = product_bound(&run);
        if (instance->storage == RC_SPARSE)
            pairs = dense_groups_bound(&run);
        bool nearly_full = (double)rc_instance_entries(instance) >= 0.5 * instance->n * instance->n;
        if (instance->storage != RC_SPARSE || nearly_full)
            pairs = fmax(pairs, whole_graph_bound(&run));
    }
    *bound = own + pairs;
    return rc_run_close(&run);
}
