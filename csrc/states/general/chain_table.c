#include "chain_table.h"

#include "../../base/bitset.h"

rc_chain_table rc_chain_table_new(rc_arena *arena, const rc_chain_costs *costs, rc_random random) {
    size_t n = (size_t)costs->n, colors = (size_t)costs->colors, words = (size_t)costs->words;
    size_t cells = colors * n, all_words = colors * words;
    rc_chain_table table = {.costs = costs, .random = random};
    table.color = RC_NEW(arena, int32_t, n);
    table.seat = RC_NEW(arena, int32_t, n);
    table.count = RC_NEW(arena, int32_t, colors);
    table.load = RC_NEW(arena, double, colors);
    table.seated = RC_NEW(arena, int32_t, 64 * all_words);
    table.taken = RC_NEW(arena, uint64_t, all_words);
    table.conflicting = RC_NEW(arena, uint64_t, (cells * words));
    table.shared = RC_NEW(arena, float, (n * (size_t)costs->stride));
    table.penalty = costs->penalty ? RC_NEW(arena, double, cells) : NULL;
    table.chains = RC_NEW(arena, rc_chain, n);
    table.chained = RC_NEW(arena, int32_t, n);
    table.moving = RC_NEW(arena, int32_t, n);
    table.staying = RC_NEW(arena, int32_t, n);
    table.blocks = RC_NEW(arena, int32_t, costs->stride);
    table.unchained = RC_NEW(arena, uint64_t, 2 * words);
    table.difference = RC_NEW(arena, float, costs->stride);
    table.tally = rc_tally_new(arena, costs->problem);
    if (costs->classes.term_count)
        rc_totals_init(&table.totals, arena, &costs->classes);
    return table;
}

double rc_chain_table_bytes(const rc_chain_costs *costs) {
    return (double)costs->n * costs->stride * (8.0 * costs->words + 12) +
           12.0 * (double)costs->classes.cell_count;
}

/* Enters v in the tables of its color, or with a sign of -1 takes it out. */
static void record(rc_chain_table *table, int32_t v, int sign) {
    const rc_chain_costs *costs = table->costs;
    size_t n = (size_t)costs->n, stride = (size_t)costs->stride, color = (size_t)table->color[v];
    size_t word = color * (size_t)costs->words + (size_t)table->seat[v] / 64;
    uint64_t bit = UINT64_C(1) << table->seat[v] % 64, *conflicting = table->conflicting + word * n;
    float *shared = table->shared + color;
    table->taken[word] ^= bit;
    table->count[color] += sign;
    if (costs->problem->size)
        table->load[color] += sign * costs->problem->size[v];
    RC_EACH (e, costs->conflicts, v) {
        size_t u = (size_t)costs->conflicts.item[e];
        conflicting[u] ^= bit;
        shared[u * stride] += (float)(sign * costs->conflicts.value[e]);
    }
    table->state.work += 20 + 2 * rc_length(&costs->conflicts, v);
    if (!table->penalty)
        return;
    double *penalty = table->penalty + color * n;
    const float *row = costs->penalty + (size_t)v * n;
    for (size_t u = 0; u < n; u++)
        penalty[u] += (float)sign * row[u];
    table->state.work += 0.5 * (double)n;
}

void rc_chain_table_join(rc_chain_table *table, int32_t v, int32_t color) {
    size_t first = (size_t)color * (size_t)table->costs->words;
    int32_t word = 0;
    while (!~table->taken[first + word])
        word++;
    table->color[v] = color;
    table->seat[v] = 64 * word + rc_lowest_bit(~table->taken[first + word]);
    table->seated[64 * first + table->seat[v]] = v;
    record(table, v, 1);
}

void rc_chain_table_leave(rc_chain_table *table, int32_t v) {
    record(table, v, -1);
}

bool rc_chain_table_load(rc_chain_table *table, const int32_t *coloring) {
    const rc_chain_costs *costs = table->costs;
    size_t n = (size_t)costs->n, colors = (size_t)costs->colors, words = (size_t)costs->words;
    RC_ZERO(table->count, colors);
    RC_ZERO(table->load, colors);
    RC_ZERO(table->taken, (colors * words));
    RC_ZERO(table->conflicting, (colors * words * n));
    RC_ZERO(table->shared, (n * (size_t)costs->stride));
    if (table->penalty)
        RC_ZERO(table->penalty, (colors * n));
    if (table->totals.index)
        rc_totals_clear(&table->totals);
    for (int32_t v = 0; v < costs->n; v++) {
        if (table->count[coloring[v]] == 64 * costs->words)
            return false;
        rc_chain_table_join(table, v, coloring[v]);
        if (table->totals.index)
            rc_totals_move(&table->totals, v, -1, coloring[v]);
    }
    table->state.energy = rc_objective(costs->problem, &table->tally, coloring) / costs->unit;
    table->state.work += (double)(colors * words * n);
    return true;
}
