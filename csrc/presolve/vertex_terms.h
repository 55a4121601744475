/* What presolve asks about the terms of a single vertex: its pin, its color costs and its cost of moving. */
#ifndef RC_VERTEX_TERMS_H
#define RC_VERTEX_TERMS_H

#include "../model/problem.h"

static inline bool rc_has_preference(const rc_problem *problem, int32_t v) {
    return (problem->pin && problem->pin[v] >= 0) || (problem->home && problem->home[v] >= 0) ||
           (problem->color_costs.start && rc_length(&problem->color_costs, v));
}

#endif
