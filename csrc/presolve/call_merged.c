/* Runs a method on a merged problem, and gives its colorings back to the vertices as they were given. */
#include "follow.h"

typedef struct {
    const rc_solver *given;
    const rc_merged *merged;
    int32_t *expanded; /* a color for each given vertex */
} grouping;

static const int32_t *color_map(const rc_merged *merged, int32_t v) {
    return merged->color_map ? merged->color_map[v] : NULL;
}

static void expand(const grouping *self, const int32_t *by_group, int32_t *coloring) {
    for (int32_t v = 0; v < self->given->problem.n; v++) {
        int32_t color = by_group[self->merged->group[v]];
        coloring[v] = color_map(self->merged, v) ? color_map(self->merged, v)[color] : color;
        assert(coloring[v] >= 0);
    }
}

static int pass_on(void *context, const int32_t *by_group, double objective) {
    const grouping *self = context;
    if (by_group)
        expand(self, by_group, self->expanded);
    return self->given->monitor(self->given->context, by_group ? self->expanded : NULL,
                                objective + self->merged->inside);
}

static rc_error call_merged(rc_method method, const rc_solver *given, const rc_merged *merged,
                            const int32_t *start, int32_t *coloring, rc_outcome *outcome) {
    rc_arena arena = {0};
    grouping self = {given, merged, RC_NEW(&arena, int32_t, given->problem.n)};
    int32_t *by_group = RC_NEW(&arena, int32_t, merged->problem.n);
    rc_solver solver = *given;
    solver.problem = merged->problem;
    solver.group = NULL;
    solver.target = fmax(solver.problem.instance->gains + rc_terms_floor(&solver.problem.terms),
                         given->target - merged->inside);
    solver.monitor = given->monitor ? pass_on : NULL;
    solver.context = &self;
    for (int32_t v = 0; start && by_group && v < given->problem.n; v++)
        if (!color_map(merged, v))
            by_group[merged->group[v]] = start[v];
    rc_error error = RC_ERROR_MEMORY;
    if (!arena.failed)
        error = rc_call_on_groups(method, &solver, start ? by_group : NULL, by_group, outcome);
    if (!error && outcome->found) {
        expand(&self, by_group, coloring);
        outcome->objective += merged->inside;
    }
    rc_arena_free(&arena);
    return error;
}

rc_error rc_call_on_groups(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                           rc_outcome *outcome) {
    if (!rc_check_method(solver, start, coloring, outcome))
        return RC_ERROR_ARGUMENT;
    rc_merged merged;
    rc_error error = solver->group ? rc_merge(&merged, &solver->problem, solver->group, solver->groups)
                                   : rc_merge_followers(&merged, &solver->problem);
    if (!error && merged.group)
        error = call_merged(method, solver, &merged, start, coloring, outcome);
    else if (!error)
        error = method(solver, start, coloring, outcome);
    rc_merged_free(&merged);
    return error;
}
