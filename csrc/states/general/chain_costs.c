#include "chain_costs.h"

/* A class may grow to this many times the mean, or to twice the start's largest. Spread crowds the first and
 * the last period, but not that much, and room costs memory. */
#define CLASS_GROWTH 4

static int32_t words_a_class(rc_run *run) {
    int32_t n = run->problem->n, colors = run->problem->colors, *count = run->tally.first;
    int64_t room = CLASS_GROWTH * (int64_t)n / colors + 64;
    RC_ZERO(count, colors);
    for (int32_t v = 0; v < n; v++) {
        count[run->best[v]]++;
        room = RC_MAX(room, 2 * (int64_t)count[run->best[v]]);
    }
    return (int32_t)(RC_MIN(room, n) / 64 + 1);
}

/* Adds each pair's weight to its conflict, at both ends. False if it has none. */
static bool weigh_conflicts(rc_chain_costs *costs, const rc_pair_term *term, double scale) {
    rc_arena scratch = {0};
    rc_lists pairs = {.start = RC_NEW(&scratch, int64_t, costs->n + 2)};
    int64_t *entry_of = RC_NEW(&scratch, int64_t, costs->n); /* plus one */
    for (int64_t i = 0; !scratch.failed && i < 2 * term->count; i++)
        pairs.start[term->pairs[i] + 2]++;
    if (!scratch.failed)
        rc_lists_reserve(&scratch, &pairs, costs->n, true);
    bool are_conflicts = !scratch.failed;
    for (int64_t i = 0; are_conflicts && i < 2 * term->count; i++) {
        int64_t entry = pairs.start[term->pairs[i] + 1]++;
        pairs.item[entry] = term->pairs[i ^ 1];
        pairs.value[entry] = term->weights[i / 2] * scale;
    }
    for (int32_t v = 0; are_conflicts && v < costs->n; v++) {
        RC_EACH (e, costs->conflicts, v)
            entry_of[costs->conflicts.item[e]] = e + 1;
        RC_EACH (e, pairs, v)
            if ((are_conflicts &= entry_of[pairs.item[e]] > costs->conflicts.start[v]))
                costs->conflicts.value[entry_of[pairs.item[e]] - 1] += pairs.value[e];
    }
    rc_arena_free(&scratch);
    return are_conflicts;
}

static bool read_relation(rc_chain_costs *costs, const rc_pair_term *term) {
    double heaviest = 0, dearest = fmax(fmax(term->most, -term->least), 1e-300);
    for (int64_t i = 0; i < term->count; i++)
        heaviest = fmax(heaviest, fabs(term->weights[i]));
    /* A power of two, so that whole weights still add up exactly. */
    heaviest = ldexp(1, ilogb(fmax(heaviest, 1e-300)));
    costs->unit = fmax(dearest * heaviest, 1e-300);
    for (int32_t a = 0; a < costs->colors; a++)
        for (int32_t b = 0; b < costs->colors; b++) {
            double cost = rc_pair_cost(term, 1, rc_block_of(term->blocks, a), rc_block_of(term->blocks, b));
            costs->nearness[(size_t)a * (size_t)costs->stride + (size_t)b] =
                a == b ? 0 : (float)(cost / dearest);
        }
    return weigh_conflicts(costs, term, 1 / heaviest);
}

bool rc_chain_costs_init(rc_chain_costs *costs, rc_arena *arena, rc_run *run) {
    const rc_problem *problem = run->problem;
    size_t n = (size_t)problem->n, colors = (size_t)problem->colors;
    size_t stride = (colors + RC_CHAIN_LANES - 1) / RC_CHAIN_LANES * RC_CHAIN_LANES;
    *costs = (rc_chain_costs){.problem = problem,
                              .n = problem->n,
                              .colors = problem->colors,
                              .stride = (int32_t)stride,
                              .words = words_a_class(run),
                              .conflicts = problem->instance->conflicts,
                              .unit = run->best_objective > 0 ? run->best_objective / problem->n : 1};
    costs->nearness = RC_NEW(arena, float, colors * stride);
    costs->conflicts.value = RC_NEW(arena, double, costs->conflicts.start[n]);
    costs->color_cost = rc_has_preferences(problem) ? RC_NEW(arena, double, colors * n) : NULL;
    costs->penalty = rc_has_penalties(problem->instance) ? RC_NEW(arena, float, n * n) : NULL;
    double *row = RC_NEW(arena, double, RC_MAX(n, colors));
    if (problem->terms.class_count)
        rc_class_index_init(&costs->classes, arena, problem, false);
    if (!rc_run_allocated(run, arena) ||
        (problem->terms.pair_count && !read_relation(costs, problem->terms.pairs)))
        return false;
    for (size_t v = 0; v < n && !run->stopped; v++) {
        if (costs->color_cost)
            rc_color_costs(problem, (int32_t)v, row);
        for (size_t color = 0; costs->color_cost && color < colors; color++)
            costs->color_cost[color * n + v] = row[color] / costs->unit;
        if (costs->penalty)
            rc_penalty_row(problem->instance, (int32_t)v, row);
        for (size_t u = 0; costs->penalty && u < n; u++)
            costs->penalty[v * n + u] = row[u] < INFINITY ? (float)fmin(row[u] / costs->unit, 1e30) : 0;
        rc_run_spend(run, 2.0 * (double)(colors + (costs->penalty ? n : 0)));
    }
    return !run->stopped;
}
