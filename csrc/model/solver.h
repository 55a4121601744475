/* What the public solver handle holds: a problem, and how to solve it. */
#ifndef RC_SOLVER_H
#define RC_SOLVER_H

#include "arguments.h"
#include "problem.h"

struct rc_solver {
    rc_problem problem;
    rc_error_detail *detail; /* of the latest wrong call; a pointer, so that const calls can write it */
    rc_arena arena, pin_arena, cost_arena, move_arena, capacity_arena, minimum_arena, group_arena, term_arena;
    int32_t *group, groups; /* vertices with the same number must share a color; null when unused */
    uint64_t seed;
    int32_t threads;
    double seconds, target;
    bool has_target; /* the caller has set one */
    int64_t iterations;
    rc_monitor monitor;
    void *context;
    int32_t population;
    double crossover_rate, mutation_rate;
    rc_decoder_rule rule;
    bool counts_faults; /* the penalties stand for conflicts, so only an objective of 0 is any use */
    bool portable;      /* does without AVX2, for tests that compare the paths */
    bool tableless;     /* likewise, searches as if the instance were too large for a table */
};

/* Whether the problem has only what the paper's has. */
static inline bool rc_is_the_papers(const rc_solver *solver) {
    return !rc_has_constraints(&solver->problem) && !solver->group && !solver->problem.instance->gains;
}

/* Whether each of n entries is a color, or -1 where `partial` allows it. */
bool rc_check_coloring(const rc_solver *solver, const char *argument, const int32_t *coloring, bool partial);
/* The arguments that every method takes. The solver may be null, which is wrong. */
bool rc_check_method(const rc_solver *solver, const int32_t *start, const int32_t *coloring,
                     const rc_outcome *outcome);

#endif
