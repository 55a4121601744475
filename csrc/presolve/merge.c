#include "merge.h"

typedef struct {
    const rc_problem *given;
    const int32_t *group;
    int32_t groups;
    rc_merged *merged;
    rc_arena scratch;
    rc_lists members; /* of each group */
    bool *impossible; /* groups that hold a conflict */
} merger;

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
                    inside += b == a ? lists->value[e] : 0;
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

/* Pins, forbidden colors and move costs all become the groups' color costs. */
static void merge_color_costs(merger *self) {
    if (!rc_has_preferences(self->given) && !memchr(self->impossible, true, (size_t)self->groups))
        return;
    rc_arena *arena = &self->merged->arena;
    rc_lists *lists = &self->merged->problem.color_costs;
    double *sums = RC_NEW(&self->scratch, double, self->given->colors);
    double *row = RC_NEW(&self->scratch, double, self->given->colors);
    if (self->scratch.failed)
        return;
    RC_FILL_LISTS (arena, lists, self->groups, true)
        for (int32_t group = 0; group < self->groups; group++) {
            bool cares = sum_color_costs(self, group, sums, row);
            for (int32_t color = 0; cares && color < self->given->colors; color++)
                if (sums[color])
                    rc_lists_add(lists, group, color, sums[color]);
        }
    if (!arena->failed && !lists->start[self->groups])
        *lists = (rc_lists){0};
}

static const int32_t *groups_of(rc_arena *arena, const int32_t *group, const int32_t *vertices,
                                int64_t count) {
    int32_t *groups = RC_NEW(arena, int32_t, count);
    for (int64_t i = 0; groups && i < count; i++)
        groups[i] = group[vertices[i]];
    return groups;
}

/* A term takes a vertex any number of times, so only the numbers of the vertices change. */
rc_problem rc_merge_classes(rc_arena *arena, const rc_problem *given, const int32_t *group, int32_t groups) {
    rc_problem problem = {
        .n = groups, .colors = given->colors, .capacity = given->capacity, .minimum = given->minimum};
    problem.size = given->size ? RC_NEW(arena, double, groups) : NULL;
    for (int32_t v = 0; problem.size && v < given->n; v++)
        problem.size[group[v]] += given->size[v];
    rc_class_term *terms = RC_CLONE(arena, given->terms.classes, given->terms.class_count);
    for (int32_t i = 0; !arena->failed && i < given->terms.class_count; i++)
        terms[i].vertices = groups_of(arena, group, terms[i].vertices, terms[i].count);
    problem.terms = (rc_terms){.classes = terms, .class_count = given->terms.class_count};
    return problem;
}

static void merge_pair_terms(merger *self) {
    rc_arena *arena = &self->merged->arena;
    rc_terms *terms = &self->merged->problem.terms;
    terms->pair_count = self->given->terms.pair_count;
    terms->pairs = RC_CLONE(arena, self->given->terms.pairs, terms->pair_count);
    for (int32_t i = 0; !arena->failed && i < terms->pair_count; i++)
        terms->pairs[i].pairs =
            groups_of(arena, self->group, terms->pairs[i].pairs, 2 * terms->pairs[i].count);
}

rc_error rc_merge(rc_merged *merged, const rc_problem *problem, const int32_t *group, int32_t groups) {
    *merged = (rc_merged){.group = group};
    merged->problem = rc_merge_classes(&merged->arena, problem, group, groups);
    merger self = {.given = problem, .group = group, .groups = groups, .merged = merged};
    self.members = rc_lists_by_key(&self.scratch, group, problem->n, groups);
    self.impossible = RC_NEW(&self.scratch, bool, groups);
    rc_error error = self.scratch.failed ? RC_ERROR_MEMORY : merge_instance(&self);
    if (!error) {
        merged->problem.instance = merged->instance;
        merge_pair_terms(&self);
        merge_color_costs(&self);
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
