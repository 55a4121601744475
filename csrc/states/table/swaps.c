/* Two vertices exchange their colors. That gets past a conflict between them, and keeps the classes' sizes.
 */
#include "../../base/bitset.h"
#include "moves.h"

enum { STRANGERS = 8 }; /* tried for each vertex, where sizes differ */

/* `between` is the pair's weight, which each half of the swap has counted though the two stay apart. */
static inline bool try_swap(rc_mover *mover, int32_t v, int32_t u, int32_t between, bool in_conflict,
                            int32_t limit) {
    rc_table *table = &mover->table;
    const double *size = table->landscape->problem->size;
    int32_t a = table->color[v], b = table->color[u];
    int64_t change =
        (int64_t)rc_move_change(table, u, a) + rc_move_change(table, v, b) - 2 * (int64_t)between;
    int32_t counted_twice = in_conflict ? 2 : 0;
    int64_t price =
        size && size[v] != size[u] ? rc_transfer_price(&table->loads, a, b, size[v] - size[u]) : 0;
    if (change + price >= limit ||
        (mover->strict && rc_conflicts_in(table, v, b) + rc_conflicts_in(table, u, a) > counted_twice))
        return false;
    rc_count_uphill(mover, v, change + price);
    rc_exchange(mover, (int32_t[]){v, u}, 2, a, b, change);
    return true;
}

/* A swap that passes has a half that passes half the limit, so only u's half is scanned. */
static void try_swaps_in_matrix(rc_mover *mover, int32_t v) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    const int32_t *weights = rc_weight_row(table, v);
    const uint64_t *conflicts = landscape->conflict_bits + (size_t)v * landscape->words;
    int32_t a = table->color[v], offset = rc_below(&mover->random, RC_LIMIT_ROWS);
    const int32_t *into_a = rc_costs_in(table, a);
    int32_t count = landscape->kernels.scan(landscape->stride, into_a, 0, table->own, weights,
                                            mover->half_limits + offset, mover->hits);
    table->state.work += 30 + 0.3 * landscape->stride + 6 * count;
    for (int32_t i = 0; i < count; i++) {
        int32_t u = mover->hits[i], limit = mover->limits[offset + u];
        int64_t of_u = (int64_t)into_a[u] - table->own[u] - weights[u];
        int64_t of_v = (int64_t)rc_costs_in(table, table->color[u])[v] - table->own[v] - weights[u];
        /* The other order is u's to try; taking both would favor some swaps twice. */
        bool is_promising = (of_u + of_v < limit) & (of_v >= of_u) & (u != v); /* one branch, not three */
        if (is_promising && try_swap(mover, v, u, weights[u], rc_has(conflicts, u), limit))
            return;
    }
}

/* Swapping with a stranger is two independent moves, so only neighbors are tried. */
static void try_swaps_with_neighbors(rc_mover *mover, int32_t v) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    int64_t first_penalty = landscape->links.start[v] + rc_length(rc_table_conflicts(table), v);
    const int32_t *limits = rc_some_limits(mover);
    table->state.work += 35 + 5.0 * sqrt(landscape->slowness) * rc_length(&landscape->links, v);
    RC_EACH (e, landscape->links, v)
        if (try_swap(mover, v, landscape->links.item[e], table->weights[e], e < first_penalty,
                     limits[e & (RC_LIMIT_ROWS - 1)]))
            return;
}

/* A gap that is smaller than any vertex closes only by a swap, which the scans would not think worth it. */
static void try_swaps_for_size(rc_mover *mover, int32_t v) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    const int32_t *limits = rc_some_limits(mover);
    for (int32_t i = 0; i < STRANGERS; i++) {
        int32_t u = rc_below(&mover->random, landscape->n),
                between = landscape->dense ? rc_weight_row(table, v)[u] : 0;
        bool linked = landscape->dense && rc_has(landscape->conflict_bits + (size_t)v * landscape->words, u);
        RC_EACH (e, landscape->links, v)
            linked |= landscape->links.item[e] == u;
        table->state.work += 30 + 0.5 * rc_length(&landscape->links, v);
        if (u != v && !linked && try_swap(mover, v, u, between, false, limits[i]))
            return;
    }
}

void rc_try_swaps(rc_mover *mover, int32_t v) {
    const rc_landscape *landscape = mover->table.landscape;
    const rc_loads *loads = &mover->table.loads;
    if (landscape->dense)
        try_swaps_in_matrix(mover, v);
    else
        try_swaps_with_neighbors(mover, v);
    int32_t color = mover->table.color[v];
    if (loads->misfits && loads->limits->smallest < loads->limits->largest &&
        rc_misfit(loads->limits, color, loads->of[color].held) > 0)
        try_swaps_for_size(mover, v);
}
