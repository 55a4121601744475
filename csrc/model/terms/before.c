/* The rule that a pair's first vertex has a lower block than its second, whatever the weight. */
#include "../problem.h"

static double cost(const rc_pair_term *term, double weight, int32_t a, int32_t b) {
    (void)term, (void)weight;
    return a < b ? 0 : INFINITY;
}

/* Over all the terms of this shape that have these blocks. */
static void list_successors(rc_lists *successors, const rc_terms *terms, const int32_t *blocks,
                            bool backward) {
    for (const rc_pair_term *term = terms->pairs; term < terms->pairs + terms->pair_count; term++) {
        if (term->shape != &RC_BEFORE || term->blocks.of != blocks)
            continue;
        for (int64_t end = backward ? 1 : 0; end < 2 * term->count; end += 2)
            rc_lists_add(successors, term->pairs[end], term->pairs[end ^ 1], 0);
    }
}

/* The length of the longest sequence that leads to each vertex (Kahn, 1962). Those on a cycle are left short.
 */
static int32_t *depths(rc_arena *arena, const rc_problem *problem, const int32_t *blocks, bool backward) {
    int32_t n = problem->n, ready_count = 0;
    int32_t *depth = RC_NEW(arena, int32_t, n);
    int32_t *waiting = RC_NEW(arena, int32_t, n);
    int32_t *ready = RC_NEW(arena, int32_t, n);
    rc_lists successors;
    RC_FILL_LISTS (arena, &successors, n, false)
        list_successors(&successors, &problem->terms, blocks, backward);
    if (arena->failed)
        return NULL;
    for (int64_t e = 0; e < successors.start[n]; e++)
        waiting[successors.item[e]]++;
    for (int32_t v = 0; v < n; v++)
        if (!waiting[v])
            ready[ready_count++] = v;
    for (int32_t i = 0; i < ready_count; i++)
        RC_EACH (e, successors, ready[i]) {
            int32_t u = successors.item[e];
            depth[u] = RC_MAX(depth[u], depth[ready[i]] + 1);
            if (--waiting[u] == 0)
                ready[ready_count++] = u;
        }
    return depth;
}

/* A repair sees one pair at a time, and could not straighten a long sequence. So each vertex starts in the
 * middle of the blocks that its sequences leave it. */
static void suggest_colors(rc_arena *arena, const rc_problem *problem, const rc_pair_term *term,
                           int32_t *coloring) {
    int32_t blocks = term->blocks.count;
    int32_t *color_of = RC_NEW(arena, int32_t, blocks); /* plus one, since a block may have no color */
    const int32_t *before = depths(arena, problem, term->blocks.of, false);
    const int32_t *after = depths(arena, problem, term->blocks.of, true);
    if (arena->failed)
        return;
    for (int32_t color = 0; color < problem->colors; color++)
        color_of[rc_block_of(term->blocks, color)] = color + 1;
    for (int32_t v = 0; v < problem->n; v++)
        if (coloring[v] < 0 && before[v] + after[v] > 0 && before[v] + after[v] < blocks)
            coloring[v] = color_of[(before[v] + blocks - 1 - after[v]) / 2] - 1;
}

const rc_pair_shape RC_BEFORE = {.name = "before", .cost = cost, .suggest_colors = suggest_colors};
