/* Vertices that must share a color become one vertex, so that no method has to know of the rule. */
#ifndef RC_MERGE_H
#define RC_MERGE_H

#include "../model/solver.h"

typedef rc_error (*rc_method)(rc_solver *solver, const int32_t *start, int32_t *coloring,
                              rc_outcome *outcome);

/* Calls the method on the solver's groups, if it has any, and gives each vertex the color of its group. */
rc_error rc_call_on_groups(rc_method method, rc_solver *solver, const int32_t *start, int32_t *coloring,
                           rc_outcome *outcome);

#endif
