/* A group of vertices that share a color becomes one vertex. So no method has to know of the rule that
 * vertices stay together, and coarsening gets a smaller problem of the same kind. */
#ifndef RC_MERGE_H
#define RC_MERGE_H

#include "../model/solver.h"

typedef struct {
    rc_problem problem;   /* it borrows the limits and the terms' tables from the given one */
    double inside;        /* the penalties within the groups, which every coloring pays */
    const int32_t *group; /* of each given vertex */
    /* May be null, and so may its entries. By vertex: its color, for each color of its group. */
    const int32_t *const *color_map;
    rc_instance *instance;
    rc_arena arena;
} rc_merged;

/* `group` numbers each vertex's group from 0. The result must be freed even after an error. */
rc_error rc_merge(rc_merged *merged, const rc_problem *problem, const int32_t *group, int32_t groups);
/* Only the groups' sizes and class terms, with the limits. */
rc_problem rc_merge_classes(rc_arena *arena, const rc_problem *problem, const int32_t *group, int32_t groups);
void rc_merged_free(rc_merged *merged);

typedef rc_error (*rc_method)(rc_solver *solver, const int32_t *start, int32_t *coloring,
                              rc_outcome *outcome);

/* Calls the method with the solver's groups merged, and then its followers (follow.h). It sees no groups. */
rc_error rc_call_on_groups(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                           rc_outcome *outcome);

#endif
