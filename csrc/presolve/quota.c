/* The limits on the sizes have packing, coarsening and the quickest moves. A quota that says the same thing
 * should have them too. */
#include "../model/terms/range.h"
#include "restate.h"

static bool is_a_limit_on_sizes(const rc_problem *problem, const rc_class_term *term) {
    if (!rc_is_range(term) || term->cost < INFINITY || term->blocks.of || 2 * term->count < problem->n)
        return false;
    for (int64_t i = 0; i < term->count; i++)
        if (term->amounts[i] < 0)
            return false;
    for (int32_t i = 0; i < term->range_count; i++)
        if (term->most[i] < 0 || term->least[i] == INFINITY)
            return false;
    return true;
}

rc_problem rc_quota_as_limits(rc_arena *arena, const rc_problem *given) {
    const rc_class_term *term = given->terms.classes;
    if (given->capacity || given->terms.pair_count || given->terms.class_count != 1 ||
        !is_a_limit_on_sizes(given, term))
        return *given;
    rc_problem problem = *given;
    problem.terms = (rc_terms){0};
    problem.size = RC_NEW(arena, double, problem.n);
    problem.capacity = RC_NEW(arena, double, problem.colors);
    double *minimum = RC_NEW(arena, double, problem.colors);
    if (arena->failed)
        return *given;
    for (int64_t i = 0; i < term->count; i++)
        problem.size[term->vertices[i]] += term->amounts[i];
    /* Half the slack, since the term adds the same amounts in another order. */
    for (int32_t color = 0; color < problem.colors; color++) {
        int32_t i = term->range_count > 1 ? color : 0;
        problem.capacity[color] = term->most[i] + term->slack / 2;
        minimum[color] = fmax(term->least[i] - term->slack / 2, 0);
        if (minimum[color] > 0)
            problem.minimum = minimum;
    }
    return problem;
}
