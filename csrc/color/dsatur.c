#include "../base/bitset.h"
#include "../base/tournament.h"
#include "color.h"

static int32_t first_free_color(const rc_problem *problem, const uint64_t *taken, int32_t v) {
    for (int32_t color = 0; color < problem->colors; color++)
        if (!rc_has(taken, color) && rc_color_cost(problem, v, color) < INFINITY)
            return color;
    return -1;
}

void rc_dsatur(rc_run *run, int32_t *coloring) {
    const rc_problem *problem = run->problem;
    const rc_lists *conflicts = &problem->instance->conflicts;
    size_t words = rc_words(problem->colors);
    rc_arena arena = {0};
    uint64_t *taken = RC_NEW(&arena, uint64_t, words * (size_t)problem->n);
    /* A key is minus (colors taken by neighbors + degree / n), and infinite once the vertex is done. */
    rc_tournament queue = rc_tournament_new(&arena, problem->n);
    for (int32_t v = 0; !arena.failed && v < problem->n; v++) {
        bool pinned = problem->pin && problem->pin[v] >= 0;
        rc_tournament_set(&queue, v,
                          -(double)rc_length(conflicts, v) / problem->n - pinned * problem->colors);
    }
    for (int32_t v = 0; v < problem->n; v++)
        coloring[v] = -1;
    for (int32_t step = 0; rc_run_allocated(run, &arena) && step < problem->n && !rc_run_aborted(run);
         step++) {
        int32_t v = rc_tournament_least(&queue);
        rc_tournament_set(&queue, v, INFINITY);
        int32_t color = coloring[v] = first_free_color(problem, taken + words * (size_t)v, v);
        rc_run_spend(run, 200 + 10.0 * rc_length(conflicts, v));
        if (color < 0)
            continue;
        RC_EACH (e, *conflicts, v) {
            int32_t u = conflicts->item[e];
            if (queue.key[u] < INFINITY && !rc_has(taken + words * (size_t)u, color)) {
                rc_add(taken + words * (size_t)u, color);
                rc_tournament_set(&queue, u, queue.key[u] - 1);
            }
        }
    }
    rc_arena_free(&arena);
}
