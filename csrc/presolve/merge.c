#include "merge.h"

typedef struct {
    const rc_solver *given;
    rc_arena arena;
    rc_lists members;  /* of each group */
    bool *impossible;  /* groups that hold a conflict */
    double inside;     /* the penalties within the groups, which every coloring pays */
    int32_t *expanded; /* a color for each given vertex */
    rc_instance *instance;
    rc_solver *solver;
} merger;

static void list_members(merger *self) {
    const rc_solver *given = self->given;
    for (int32_t v = 0; v < given->problem.n; v++)
        self->members.start[given->group[v] + 2]++;
    rc_lists_reserve(&self->arena, &self->members, given->groups, false);
    for (int32_t v = 0; !self->arena.failed && v < given->problem.n; v++)
        self->members.item[self->members.start[given->group[v] + 1]++] = v;
}

/* Writes each pair of groups that the lists join, once, with the sum of its values. Returns how many. */
static int64_t merge_lists(merger *self, const rc_lists *lists, int32_t *pairs, double *values) {
    const int32_t *group = self->given->group;
    int64_t count = 0, *row = RC_NEW(&self->arena, int64_t, self->given->groups); /* plus one */
    for (int32_t a = 0; !self->arena.failed && a < self->given->groups; a++) {
        int64_t first = count;
        RC_EACH (m, self->members, a)
            RC_EACH (e, *lists, self->members.item[m]) {
                int32_t b = group[lists->item[e]];
                if (b == a && values)
                    self->inside += lists->value[e] / 2;
                if (b == a && !values)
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
    return count;
}

static rc_error merge_matrix(merger *self) {
    const rc_instance *given = self->given->problem.instance;
    const int32_t *group = self->given->group;
    size_t count = (size_t)self->given->groups;
    double *matrix = RC_NEW(&self->arena, double, count * count);
    if (self->arena.failed)
        return RC_ERROR_MEMORY;
    for (int32_t v = 0; v < given->n; v++)
        for (int32_t u = 0; u < v; u++) {
            size_t a = (size_t)group[v], b = (size_t)group[u];
            double penalty = rc_matrix_row(given, v)[u];
            if (a != b)
                matrix[b * count + a] = matrix[a * count + b] += penalty;
            else if (penalty < INFINITY)
                self->inside += penalty;
            else
                self->impossible[a] = true;
        }
    return rc_instance_dense(self->given->groups, matrix, &self->instance);
}

static rc_error merge_instance(merger *self) {
    const rc_instance *given = self->given->problem.instance;
    int32_t n = given->n, count = self->given->groups;
    if (given->storage == RC_DENSE)
        return merge_matrix(self);
    int32_t *conflicts = RC_NEW(&self->arena, int32_t, given->conflicts.start[n]);
    int32_t *pairs = RC_NEW(&self->arena, int32_t, given->penalties.start[n]);
    double *values = RC_NEW(&self->arena, double, given->penalties.start[n] / 2 + 1);
    double *weights = RC_NEW(&self->arena, double, count);
    int64_t hard = merge_lists(self, &given->conflicts, conflicts, NULL);
    int64_t soft = merge_lists(self, &given->penalties, pairs, values);
    if (self->arena.failed)
        return RC_ERROR_MEMORY;
    if (given->storage == RC_SPARSE)
        return rc_instance_sparse(count, hard, conflicts, soft, pairs, values, &self->instance);
    for (int32_t v = 0; v < n; v++) {
        self->inside += given->scale * (given->weights[v] * weights[self->given->group[v]]);
        weights[self->given->group[v]] += given->weights[v];
    }
    return rc_instance_product(count, hard, conflicts, weights, given->scale, &self->instance);
}

/* Pins, forbidden colors and move costs all become the groups' color costs. With null arrays, only counts. */
static int64_t list_color_costs(const merger *self, int32_t *groups, int32_t *colors, double *costs) {
    rc_problem unsized = self->given->problem;
    unsized.capacity = NULL;
    unsized.terms = (rc_terms){0};
    int64_t count = 0;
    for (int32_t v = 0; v < unsized.n; v++) {
        int32_t group = self->given->group[v];
        if (rc_is_indifferent(&unsized, v) && !self->impossible[group])
            continue;
        for (int32_t color = 0; color < unsized.colors; color++) {
            double cost = self->impossible[group] ? INFINITY : rc_color_cost(&unsized, v, color);
            if (cost != 0 && costs) {
                groups[count] = group;
                colors[count] = color;
                costs[count] = cost;
            }
            count += cost != 0;
        }
    }
    return count;
}

static rc_error merge_constraints(merger *self) {
    const rc_problem *given = &self->given->problem;
    int64_t count = list_color_costs(self, NULL, NULL, NULL);
    int32_t *groups = RC_NEW(&self->arena, int32_t, count),
            *colors = RC_NEW(&self->arena, int32_t, count);
    double *costs = RC_NEW(&self->arena, double, count);
    double *size = RC_NEW(&self->arena, double, self->given->groups);
    if (self->arena.failed)
        return RC_ERROR_MEMORY;
    if (given->capacity) {
        for (int32_t v = 0; v < given->n; v++)
            size[self->given->group[v]] += given->size[v];
        self->solver->problem.size = size;
        self->solver->problem.capacity = given->capacity;
        self->solver->problem.minimum = given->minimum;
    }
    list_color_costs(self, groups, colors, costs);
    return count ? rc_set_color_costs(self->solver, count, groups, colors, costs) : RC_OK;
}

static const int32_t *groups_of(merger *self, const int32_t *vertices, int64_t count) {
    int32_t *groups = RC_NEW(&self->arena, int32_t, count);
    for (int64_t i = 0; groups && i < count; i++)
        groups[i] = self->given->group[vertices[i]];
    return groups;
}

/* A term takes a vertex any number of times, so only the numbers of the vertices change. */
static rc_error merge_terms(merger *self) {
    rc_terms terms = self->given->problem.terms;
    terms.pairs = RC_CLONE(&self->arena, terms.pairs, terms.pair_count);
    terms.classes = RC_CLONE(&self->arena, terms.classes, terms.class_count);
    for (int32_t i = 0; !self->arena.failed && i < terms.pair_count; i++)
        terms.pairs[i].pairs = groups_of(self, terms.pairs[i].pairs, 2 * terms.pairs[i].count);
    for (int32_t i = 0; !self->arena.failed && i < terms.class_count; i++)
        terms.classes[i].vertices = groups_of(self, terms.classes[i].vertices, terms.classes[i].count);
    self->solver->problem.terms = terms;
    return self->arena.failed ? RC_ERROR_MEMORY : RC_OK;
}

static void expand(const merger *self, const int32_t *by_group, int32_t *coloring) {
    for (int32_t v = 0; v < self->given->problem.n; v++)
        coloring[v] = by_group[self->given->group[v]];
}

static int pass_on(void *context, const int32_t *by_group, double objective) {
    const merger *self = context;
    if (by_group)
        expand(self, by_group, self->expanded);
    return self->given->monitor(self->given->context, by_group ? self->expanded : NULL,
                                objective + self->inside);
}

static rc_error open_solver(merger *self) {
    const rc_solver *given = self->given;
    list_members(self);
    rc_error error = self->arena.failed ? RC_ERROR_MEMORY : merge_instance(self);
    if (error || (error = rc_solver_new(self->instance, given->problem.colors, &self->solver)))
        return error;
    self->solver->seed = given->seed;
    self->solver->threads = given->threads;
    self->solver->seconds = given->seconds;
    self->solver->iterations = given->iterations;
    self->solver->target =
        fmax(self->solver->target + rc_terms_floor(&given->problem.terms), given->target - self->inside);
    self->solver->monitor = given->monitor ? pass_on : NULL;
    self->solver->context = self;
    error = merge_constraints(self);
    return error ? error : merge_terms(self);
}

rc_error rc_call_on_groups(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                           rc_outcome *outcome) {
    if (!solver || !solver->group)
        return method(solver, start, coloring, outcome);
    if (!coloring || !outcome || (start && !rc_is_coloring(&solver->problem, start, true)))
        return RC_ERROR_ARGUMENT;
    merger self = {.given = solver};
    self.members.start = RC_NEW(&self.arena, int64_t, solver->groups + 2);
    self.impossible = RC_NEW(&self.arena, bool, solver->groups);
    self.expanded = RC_NEW(&self.arena, int32_t, solver->problem.n);
    int32_t *by_group = RC_NEW(&self.arena, int32_t, solver->groups);
    rc_error error = self.arena.failed ? RC_ERROR_MEMORY : open_solver(&self);
    for (int32_t v = 0; !error && start && v < solver->problem.n; v++)
        by_group[solver->group[v]] = start[v];
    if (!error)
        error = method(self.solver, start ? by_group : NULL, by_group, outcome);
    if (!error && outcome->found) {
        expand(&self, by_group, coloring);
        outcome->objective += self.inside;
    }
    rc_solver_free(self.solver);
    rc_instance_free(self.instance);
    rc_arena_free(&self.arena);
    return error;
}
