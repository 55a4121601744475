/* Large classes settle long before a pin or a preference for a color can have any say, so annealing often
 * finds the right classes under the wrong names. This tries other names, with the pinned vertices left where
 * they are. The prices leave out the terms, so it stands aside where those depend on the names. */
#include "restate.h"

enum { MOST_COLORS = 256 };
#define PROHIBITIVE 1e200 /* stands for a broken rule in sums, which must stay finite */

static bool is_pinned(const rc_problem *problem, int32_t v) {
    return problem->pin && problem->pin[v] >= 0;
}

/* cost[a * colors + b] is what the free vertices of class a would pay under the name b, beyond their own
 * pairs. */
static void price_names(const rc_run *run, double *cost, double *row) {
    const rc_problem *problem = run->problem;
    const rc_instance *instance = problem->instance;
    int32_t colors = problem->colors;
    for (int32_t v = 0; v < problem->n; v++) {
        if (!is_pinned(problem, v)) {
            rc_color_costs(problem, v, row);
            for (int32_t color = 0; color < colors; color++)
                cost[run->best[v] * colors + color] += fmin(row[color], PROHIBITIVE);
            continue;
        }
        double *beside_v = cost + run->best[v];
        for (int32_t u = 0; instance->storage == RC_DENSE && u < problem->n; u++)
            beside_v[run->best[u] * colors] +=
                is_pinned(problem, u) ? 0 : fmin(rc_matrix_row(instance, v)[u], PROHIBITIVE);
        RC_EACH (e, instance->penalties, v)
            if (!is_pinned(problem, instance->penalties.item[e]))
                beside_v[run->best[instance->penalties.item[e]] * colors] += instance->penalties.value[e];
        RC_EACH (e, instance->conflicts, v)
            if (!is_pinned(problem, instance->conflicts.item[e]))
                beside_v[run->best[instance->conflicts.item[e]] * colors] += PROHIBITIVE;
    }
}

static bool exchange_names(const double *cost, int32_t colors, int32_t *name) {
    bool gained = false;
    for (int32_t a = 0; a < colors; a++)
        for (int32_t b = 0; b < a; b++) {
            const double *of_a = cost + a * colors, *of_b = cost + b * colors;
            int32_t old = name[a];
            if (of_a[name[b]] + of_b[old] < of_a[old] + of_b[name[b]]) {
                name[a] = name[b];
                name[b] = old;
                gained = true;
            }
        }
    return gained;
}

void rc_rename_classes(rc_run *run) {
    const rc_problem *problem = run->problem;
    int32_t colors = problem->colors, name[MOST_COLORS];
    if (!rc_has_preferences(problem) || colors > MOST_COLORS || rc_terms_tell_colors_apart(&problem->terms))
        return;
    rc_arena arena = {0};
    double *cost = RC_NEW(&arena, double, colors * colors), row[MOST_COLORS];
    int32_t *renamed = RC_NEW(&arena, int32_t, problem->n);
    if (rc_run_allocated(run, &arena)) {
        price_names(run, cost, row);
        for (int32_t color = 0; color < colors; color++)
            name[color] = color;
        int32_t passes = 0;
        while (passes < colors && exchange_names(cost, colors, name))
            passes++;
        for (int32_t v = 0; v < problem->n; v++)
            renamed[v] = is_pinned(problem, v) ? run->best[v] : name[run->best[v]];
        if (passes)
            rc_run_offer(run, renamed);
    }
    rc_arena_free(&arena);
}
