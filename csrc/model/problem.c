#include "problem.h"

static double base_cost(const rc_problem *problem, int32_t v, int32_t color) {
    if (problem->pin && problem->pin[v] >= 0 && problem->pin[v] != color)
        return INFINITY;
    if (problem->capacity && problem->size[v] > problem->capacity[color])
        return INFINITY;
    bool moved = problem->home && problem->home[v] >= 0 && problem->home[v] != color;
    return moved ? problem->move_cost[v] : 0;
}

bool rc_colors_differ(const rc_problem *problem) {
    for (int32_t color = 1; problem->capacity && color < problem->colors; color++)
        if (problem->capacity[color] != problem->capacity[0] ||
            (problem->minimum && problem->minimum[color] != problem->minimum[0]))
            return true;
    return rc_has_preferences(problem) || rc_terms_tell_colors_apart(&problem->terms);
}

double rc_color_cost(const rc_problem *problem, int32_t v, int32_t color) {
    double cost = base_cost(problem, v, color);
    if (problem->color_costs.start)
        RC_EACH (e, problem->color_costs, v)
            if (problem->color_costs.item[e] == color)
                cost += problem->color_costs.value[e];
    return cost;
}

void rc_color_costs(const rc_problem *problem, int32_t v, double *costs) {
    for (int32_t color = 0; color < problem->colors; color++)
        costs[color] = base_cost(problem, v, color);
    if (problem->color_costs.start)
        RC_EACH (e, problem->color_costs, v)
            costs[problem->color_costs.item[e]] += problem->color_costs.value[e];
}

bool rc_is_indifferent(const rc_problem *problem, int32_t v) {
    return !problem->capacity && !rc_has_terms(problem) && !rc_has_preference(problem, v);
}

rc_tally rc_tally_new(rc_arena *arena, const rc_problem *problem) {
    rc_tally tally;
    tally.first = RC_NEW(arena, int32_t, problem->colors);
    tally.next = RC_NEW(arena, int32_t, problem->n);
    tally.weight = RC_NEW(arena, double, problem->colors);
    tally.used = RC_NEW(arena, double, problem->colors);
    tally.terms = rc_term_tally_new(arena, &problem->terms);
    return tally;
}

static void clear(const rc_problem *problem, rc_tally *tally) {
    for (int32_t color = 0; color < problem->colors; color++) {
        tally->first[color] = -1;
        tally->weight[color] = tally->used[color] = 0;
    }
}

/* What v pays for the vertices before it, which the tally holds. Only sums: nothing can cancel. */
static double cost_of_joining(const rc_instance *instance, rc_tally *tally, const int32_t *coloring,
                              int32_t v) {
    int32_t color = coloring[v];
    double cost = 0;
    if (instance->storage == RC_DENSE) {
        for (int32_t u = tally->first[color]; u >= 0; u = tally->next[u])
            cost += rc_matrix_row(instance, v)[u];
        tally->next[v] = tally->first[color];
        tally->first[color] = v;
        return cost;
    }
    RC_EACH (e, instance->conflicts, v)
        if (coloring[instance->conflicts.item[e]] == color)
            return INFINITY;
    RC_EACH (e, instance->penalties, v)
        if (coloring[instance->penalties.item[e]] == color && instance->penalties.item[e] < v)
            cost += instance->penalties.value[e];
    if (instance->storage == RC_PRODUCT) {
        cost = instance->scale * (instance->weights[v] * tally->weight[color]);
        tally->weight[color] += instance->weights[v];
    }
    return cost;
}

double rc_objective(const rc_problem *problem, rc_tally *tally, const int32_t *coloring) {
    clear(problem, tally);
    bool constrained = rc_has_constraints(problem);
    double total = 0, lost = 0; /* compensated, so that a million terms still meet their bound */
    for (int32_t v = 0; v < problem->n; v++) {
        int32_t color = coloring[v];
        if (color < 0 ||
            (problem->capacity && (tally->used[color] += problem->size[v]) > problem->capacity[color]))
            return INFINITY;
        double cost = cost_of_joining(problem->instance, tally, coloring, v);
        if (constrained)
            cost += rc_color_cost(problem, v, color);
        if (cost == INFINITY)
            return INFINITY;
        double sum = total + (cost - lost);
        lost = (sum - total) - (cost - lost);
        total = sum;
    }
    for (int32_t color = 0; problem->minimum && color < problem->colors; color++)
        if (tally->used[color] < problem->minimum[color])
            return INFINITY;
    return total + rc_terms_cost(&problem->terms, &tally->terms, coloring);
}

double rc_recount_entries(const rc_problem *problem) {
    const int64_t *listed = problem->color_costs.start;
    return (double)(rc_instance_entries(problem->instance) + (listed ? listed[problem->n] : 0)) +
           rc_terms_entries(&problem->terms);
}

/* Whether leaving this color for any other would cost v something. */
static bool is_tied_to(const rc_problem *problem, int32_t v, int32_t color) {
    bool has_costs = problem->color_costs.start && rc_length(&problem->color_costs, v);
    return (problem->pin && problem->pin[v] >= 0) ||
           (problem->home && problem->home[v] == color && problem->move_cost[v] > 0 && !has_costs);
}

void rc_fill_empty_colors(const rc_problem *problem, rc_tally *tally, int32_t *coloring) {
    if (problem->instance->gains || problem->minimum || rc_has_terms(problem))
        return;
    clear(problem, tally);
    double *members = tally->used;
    for (int32_t v = 0; v < problem->n; v++)
        members[coloring[v]]++;
    /* Many colors that nobody wants must not cost a pass over the vertices each. */
    int64_t refusals_left = 100000 + 16 * (int64_t)problem->n;
    int32_t first_spare = 0;
    for (int32_t empty = 0; empty < problem->colors; empty++) {
        for (int32_t v = first_spare; v < problem->n && !members[empty] && refusals_left; v++) {
            if (members[coloring[v]] < 2 || is_tied_to(problem, v, coloring[v])) {
                if (v == first_spare)
                    first_spare++;
                else
                    refusals_left--;
            } else if (rc_color_cost(problem, v, empty) <= rc_color_cost(problem, v, coloring[v])) {
                members[coloring[v]]--;
                coloring[v] = empty;
                members[empty]++;
            } else {
                refusals_left--;
            }
        }
    }
}
