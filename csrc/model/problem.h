/* An instance, a number of colors and the side constraints: what every method solves. */
#ifndef RC_PROBLEM_H
#define RC_PROBLEM_H

#include "terms.h"

/* Sums of sizes are rounded, so a class may pass its capacity, or fall short of its minimum, by this
 * fraction. */
#define RC_CAPACITY_SLACK 1e-12

struct rc_problem {
    const rc_instance *instance;
    int32_t n, colors;
    /* Each of these is null when unused. */
    int32_t *pin;
    rc_lists color_costs;
    int32_t *home;
    double *move_cost;
    double *size, *capacity; /* the slack is included */
    double *minimum;         /* likewise; there are sizes and capacities whenever there are minimums */
    rc_terms terms;
};

static inline bool rc_has_terms(const rc_problem *problem) {
    return problem->terms.pair_count || problem->terms.class_count;
}

/* Whether the instance may charge some pair that is not a conflict. */
static inline bool rc_has_penalties(const rc_instance *instance) {
    return instance->storage == RC_SPARSE ? instance->penalties.start[instance->n] > 0
                                          : instance->storage == RC_DENSE || instance->scale > 0;
}

/* Whether some vertex cares which color it takes. */
static inline bool rc_has_preferences(const rc_problem *problem) {
    return problem->pin || problem->color_costs.start || problem->home;
}

/* Whether this one does. */
static inline bool rc_has_preference(const rc_problem *problem, int32_t v) {
    return (problem->pin && problem->pin[v] >= 0) || (problem->home && problem->home[v] >= 0) ||
           (problem->color_costs.start && rc_length(&problem->color_costs, v));
}

static inline bool rc_has_constraints(const rc_problem *problem) {
    return rc_has_preferences(problem) || problem->capacity || rc_has_terms(problem);
}

/* Whether renaming the colors can change a coloring's objective, or its validity. */
bool rc_colors_differ(const rc_problem *problem);
/* What v pays for the color itself; INFINITY if it may not take it. */
double rc_color_cost(const rc_problem *problem, int32_t v, int32_t color);
/* The same for every color. */
void rc_color_costs(const rc_problem *problem, int32_t v, double *costs);
/* Whether every color is the same to v. */
bool rc_is_indifferent(const rc_problem *problem, int32_t v);

/* The classes of a coloring as linked lists, and the scratch space of a recount. */
typedef struct {
    int32_t *first, *next;
    double *weight, *used;
    rc_term_tally terms;
} rc_tally;

rc_tally rc_tally_new(rc_arena *arena, const rc_problem *problem);
/* Recounts in double precision. INFINITY if the coloring is partial or breaks anything. */
double rc_objective(const rc_problem *problem, rc_tally *tally, const int32_t *coloring);
/* About how many entries a recount reads. */
double rc_recount_entries(const rc_problem *problem);
/* Splits classes until no color is empty, where that is allowed and costs nothing. */
void rc_fill_empty_colors(const rc_problem *problem, rc_tally *tally, int32_t *coloring);

#endif
