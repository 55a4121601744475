#include "order.h"

/* Raises each depth to the length of the longest sequence that leads to the vertex (Kahn, 1962). With a
 * `side` of 1, the pairs are read backwards. Vertices on a cycle are left short. */
static void measure_depths(rc_arena *arena, const rc_problem *problem, const int32_t *blocks, int side,
                           int32_t *depth) {
    int32_t n = problem->n, *waiting = RC_NEW(arena, int32_t, n),
            *ready = RC_NEW(arena, int32_t, n), count = 0;
    rc_lists later = {.start = RC_NEW(arena, int64_t, n + 2)};
    for (int filling = 0; filling < 2 && !arena->failed; filling++) {
        for (int32_t t = 0; t < problem->terms.pair_count; t++) {
            const rc_pair_term *term = &problem->terms.pairs[t];
            for (int64_t i = 0; term->shape == RC_BEFORE && term->blocks.of == blocks && i < term->count;
                 i++) {
                int32_t first = term->pairs[2 * i + side], second = term->pairs[2 * i + !side];
                if (filling)
                    later.item[later.start[first + 1]++] = second;
                else
                    later.start[first + 2]++;
                waiting[second] += filling;
            }
        }
        if (!filling)
            rc_lists_reserve(arena, &later, n, false);
    }
    for (int32_t v = 0; !arena->failed && v < n; v++)
        if (!waiting[v])
            ready[count++] = v;
    for (int32_t i = 0; i < count; i++)
        RC_EACH (e, later, ready[i]) {
            int32_t u = later.item[e];
            depth[u] = RC_MAX(depth[u], depth[ready[i]] + 1);
            if (!--waiting[u])
                ready[count++] = u;
        }
}

void rc_color_in_order(rc_run *run, int32_t *coloring) {
    const rc_problem *problem = run->problem;
    const rc_pair_term *order = NULL;
    for (int32_t t = problem->terms.pair_count - 1; t >= 0; t--)
        order = problem->terms.pairs[t].shape == RC_BEFORE ? &problem->terms.pairs[t] : order;
    if (!order)
        return;
    rc_arena arena = {0};
    int32_t blocks = order->blocks.count,
            *color_of = RC_NEW(&arena, int32_t, blocks); /* plus one */
    int32_t *before = RC_NEW(&arena, int32_t, problem->n),
            *after = RC_NEW(&arena, int32_t, problem->n);
    measure_depths(&arena, problem, order->blocks.of, 0, before);
    measure_depths(&arena, problem, order->blocks.of, 1, after);
    for (int32_t color = 0; !arena.failed && color < problem->colors; color++)
        color_of[rc_block_of(order->blocks, color)] = color + 1;
    for (int32_t v = 0; !arena.failed && v < problem->n; v++)
        if (coloring[v] < 0 && before[v] + after[v] > 0 && before[v] + after[v] < blocks)
            coloring[v] = color_of[(before[v] + blocks - 1 - after[v]) / 2] - 1;
    rc_run_allocated(run, &arena);
    rc_arena_free(&arena);
}
