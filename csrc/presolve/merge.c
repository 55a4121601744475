#include "merge.h"

#include "vertex_terms.h"

typedef struct {
    const rc_problem *given;
    const int32_t *group;
    int32_t groups;
    rc_merged *merged;
    rc_arena scratch;
    rc_lists members; /* of each group */
    bool *impossible; /* groups that hold a conflict */
} merger;

static void list_members(merger *self) {
    for (int32_t v = 0; v < self->given->n; v++)
        self->members.start[self->group[v] + 2]++;
    rc_lists_reserve(&self->scratch, &self->members, self->groups, false);
    for (int32_t v = 0; !self->scratch.failed && v < self->given->n; v++)
        self->members.item[self->members.start[self->group[v] + 1]++] = v;
}

/* Writes each pair of groups that the lists join, once, with the sum of its values. Returns how many. */
static int64_t merge_lists(merger *self, const rc_lists *lists, int32_t *pairs, double *values) {
    const int32_t *group = self->group;
    int64_t count = 0, *row = RC_NEW(&self->scratch, int64_t, self->groups); /* plus one */
    double inside = 0;
    for (int32_t a = 0; !self->scratch.failed && lists->start[self->given->n] && a < self->groups; a++) {
        int64_t first = count;
        RC_EACH (m, self->members, a)
            RC_EACH (e, *lists, self->members.item[m]) {
                int32_t b = group[lists->item[e]];
                if (values)
                    inside += (b == a) * lists->value[e];
                else if (b == a)
                    self->impossible[a] = true;
                if (b <= a)
                    continue;
                if (row[b] <= first) {
                    pairs[2 * count] = a;
                    pairs[2 * count + 1] = b;
                    row[b] = ++count;
                }
                if (values)
                    values[row[b] - 1] += lists->value[e];
            }
    }
    self->merged->inside += inside / 2;
    return count;
}

static rc_error merge_matrix(merger *self) {
    const rc_instance *given = self->given->instance;
    size_t count = (size_t)self->groups;
    double *matrix = RC_NEW(&self->merged->arena, double, count * count);
    if (!matrix)
        return RC_ERROR_MEMORY;
    for (int32_t v = 0; v < given->n; v++)
        for (int32_t u = 0; u < v; u++) {
            size_t a = (size_t)self->group[v], b = (size_t)self->group[u];
            double penalty = rc_matrix_row(given, v)[u];
            if (a != b)
                matrix[b * count + a] = matrix[a * count + b] += penalty;
            else if (penalty < INFINITY)
                self->merged->inside += penalty;
            else
                self->impossible[a] = true;
        }
    return rc_instance_dense(self->groups, matrix, &self->merged->instance);
}

static rc_error merge_instance(merger *self) {
    const rc_instance *given = self->given->instance;
    int32_t n = given->n, count = self->groups;
    if (given->storage == RC_DENSE)
        return merge_matrix(self);
    int32_t *conflicts = RC_NEW(&self->scratch, int32_t, given->conflicts.start[n]);
    int32_t *pairs = RC_NEW(&self->scratch, int32_t, given->penalties.start[n]);
    double *values = RC_NEW(&self->scratch, double, given->penalties.start[n] / 2 + 1);
    double *weights = RC_NEW(&self->scratch, double, given->weights ? count : 0);
    int64_t hard = merge_lists(self, &given->conflicts, conflicts, NULL);
    int64_t soft = merge_lists(self, &given->penalties, pairs, values);
    if (self->scratch.failed)
        return RC_ERROR_MEMORY;
    if (given->storage == RC_SPARSE)
        return rc_instance_sparse(count, hard, conflicts, soft, pairs, values, &self->merged->instance);
    for (int32_t v = 0; v < n; v++) {
        self->merged->inside += given->scale * (given->weights[v] * weights[self->group[v]]);
        weights[self->group[v]] += given->weights[v];
    }
    return rc_instance_product(count, hard, conflicts, weights, given->scale, &self->merged->instance);
}

/* What the group pays for each color, whatever the capacities. False if that is plainly nothing. */
static bool sum_color_costs(const merger *self, int32_t group, double *sums, double *row) {
    rc_problem unsized = *self->given;
    unsized.capacity = NULL;
    bool cares = self->impossible[group];
    for (int32_t color = 0; cares && color < unsized.colors; color++)
        sums[color] = INFINITY;
    RC_EACH (m, self->members, group) {
        if (!rc_has_preference(&unsized, self->members.item[m]))
            continue;
        rc_color_costs(&unsized, self->members.item[m], row);
        for (int32_t color = 0; color < unsized.colors; color++)
            sums[color] = row[color] + (cares ? sums[color] : 0);
        cares = true;
    }
    return cares;
}

/* Only counts, until the lists have room. */
static int64_t list_color_costs(const merger *self, rc_lists lists, double *sums, double *row) {
    int64_t count = 0;
    for (int32_t group = 0; group < self->groups; group++) {
        bool cares = sum_color_costs(self, group, sums, row);
        for (int32_t color = 0; cares && color < self->given->colors; color++) {
            if (sums[color] && lists.start) {
                lists.item[count] = color;
                lists.value[count] = sums[color];
            }
            count += sums[color] != 0;
        }
        if (lists.start)
            lists.start[group + 1] = count;
    }
    return count;
}

/* Pins, forbidden colors and move costs all become the groups' color costs. */
static void merge_color_costs(merger *self) {
    if (!rc_has_preferences(self->given) && !memchr(self->impossible, true, (size_t)self->groups))
        return;
    rc_arena *arena = &self->merged->arena;
    rc_lists *lists = &self->merged->problem.color_costs;
    double *sums = RC_NEW(&self->scratch, double, self->given->colors);
    double *row = RC_NEW(&self->scratch, double, self->given->colors);
    int64_t count = self->scratch.failed ? 0 : list_color_costs(self, *lists, sums, row);
    if (!count)
        return;
    lists->start = RC_NEW(arena, int64_t, self->groups + 1);
    lists->item = RC_NEW(arena, int32_t, count);
    lists->value = RC_NEW(arena, double, count);
    if (!arena->failed)
        list_color_costs(self, *lists, sums, row);
}

static void merge_sizes(merger *self) {
    double *size = self->given->size ? RC_NEW(&self->merged->arena, double, self->groups) : NULL;
    for (int32_t v = 0; size && v < self->given->n; v++)
        size[self->group[v]] += self->given->size[v];
    self->merged->problem.size = size;
}

static const int32_t *groups_of(merger *self, const int32_t *vertices, int64_t count) {
    int32_t *groups = RC_NEW(&self->merged->arena, int32_t, count);
    for (int64_t i = 0; groups && i < count; i++)
        groups[i] = self->group[vertices[i]];
    return groups;
}

/* A term takes a vertex any number of times, so only the numbers of the vertices change. */
static void merge_terms(merger *self) {
    rc_arena *arena = &self->merged->arena;
    rc_terms terms = self->given->terms;
    terms.pairs = RC_CLONE(arena, terms.pairs, terms.pair_count);
    terms.classes = RC_CLONE(arena, terms.classes, terms.class_count);
    for (int32_t i = 0; !arena->failed && i < terms.pair_count; i++)
        terms.pairs[i].pairs = groups_of(self, terms.pairs[i].pairs, 2 * terms.pairs[i].count);
    for (int32_t i = 0; !arena->failed && i < terms.class_count; i++)
        terms.classes[i].vertices = groups_of(self, terms.classes[i].vertices, terms.classes[i].count);
    self->merged->problem.terms = terms;
}

rc_error rc_merge(rc_merged *merged, const rc_problem *problem, const int32_t *group, int32_t groups) {
    *merged = (rc_merged){.problem = {.n = groups,
                                      .colors = problem->colors,
                                      .capacity = problem->capacity,
                                      .minimum = problem->minimum}};
    merger self = {.given = problem, .group = group, .groups = groups, .merged = merged};
    self.members.start = RC_NEW(&self.scratch, int64_t, groups + 2);
    self.impossible = RC_NEW(&self.scratch, bool, groups);
    if (!self.scratch.failed)
        list_members(&self);
    rc_error error = self.scratch.failed ? RC_ERROR_MEMORY : merge_instance(&self);
    if (!error) {
        merged->problem.instance = merged->instance;
        merge_terms(&self);
        merge_color_costs(&self);
        merge_sizes(&self);
    }
    if (self.scratch.failed || merged->arena.failed)
        error = RC_ERROR_MEMORY;
    rc_arena_free(&self.scratch);
    return error;
}

void rc_merged_free(rc_merged *merged) {
    rc_instance_free(merged->instance);
    rc_arena_free(&merged->arena);
    merged->instance = NULL;
}

typedef struct {
    const rc_solver *given;
    rc_merged merged;
    int32_t *expanded; /* a color for each given vertex */
} grouping;

static void expand(const rc_solver *solver, const int32_t *by_group, int32_t *coloring) {
    for (int32_t v = 0; v < solver->problem.n; v++)
        coloring[v] = by_group[solver->group[v]];
}

static int pass_on(void *context, const int32_t *by_group, double objective) {
    const grouping *self = context;
    if (by_group)
        expand(self->given, by_group, self->expanded);
    return self->given->monitor(self->given->context, by_group ? self->expanded : NULL,
                                objective + self->merged.inside);
}

static rc_solver solver_of_groups(grouping *self) {
    rc_solver solver = *self->given;
    solver.problem = self->merged.problem;
    solver.group = NULL;
    solver.target = fmax(solver.problem.instance->gains + rc_terms_floor(&solver.problem.terms),
                         solver.target - self->merged.inside);
    solver.monitor = solver.monitor ? pass_on : NULL;
    solver.context = self;
    return solver;
}

rc_error rc_call_on_groups(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                           rc_outcome *outcome) {
    if (!solver || !solver->group)
        return method(solver, start, coloring, outcome);
    if (!rc_check_method(solver, start, coloring, outcome))
        return RC_ERROR_ARGUMENT;
    rc_arena arena = {0};
    grouping self = {.given = solver, .expanded = RC_NEW(&arena, int32_t, solver->problem.n)};
    int32_t *by_group = RC_NEW(&arena, int32_t, solver->groups);
    rc_error error = arena.failed ? RC_ERROR_MEMORY
                                  : rc_merge(&self.merged, &solver->problem, solver->group, solver->groups);
    if (!error) {
        rc_solver of_groups = solver_of_groups(&self);
        for (int32_t v = 0; start && v < solver->problem.n; v++)
            by_group[solver->group[v]] = start[v];
        error = method(&of_groups, start ? by_group : NULL, by_group, outcome);
    }
    if (!error && outcome->found) {
        expand(solver, by_group, coloring);
        outcome->objective += self.merged.inside;
    }
    rc_merged_free(&self.merged);
    rc_arena_free(&arena);
    return error;
}
