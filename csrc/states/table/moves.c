#include "moves.h"

#include "../../anneal/schedule.h"
#include "../../base/bitset.h"

enum { RENEWED_DRAWS = 64, BLOCKS_A_SCAN = 16 };

static void renew_draw(rc_mover *mover, int32_t i) {
    mover->draws[i] = rc_draw_limit(&mover->random, mover->table.landscape->is_tight);
}

void rc_mover_init(rc_mover *mover, rc_arena *arena, const rc_landscape *landscape, rc_random random,
                   bool is_first) {
    int32_t longest_scan = landscape->dense ? landscape->stride : RC_LIMIT_ROWS + RC_BLOCK;
    *mover = (rc_mover){.random = random, .limit_count = longest_scan + RC_LIMIT_ROWS};
    rc_table_init(&mover->table, arena, landscape, is_first);
    mover->limits = RC_NEW(arena, int32_t, mover->limit_count);
    mover->half_limits = RC_NEW(arena, int32_t, mover->limit_count);
    mover->draws = RC_NEW(arena, float, mover->limit_count);
    mover->hits = RC_NEW(arena, int32_t, landscape->stride);
    mover->kempe = rc_kempe_new(arena, landscape->n, rc_table_conflicts(&mover->table),
                                landscape->conflict_bits, mover->table.color);
    for (int32_t i = 0; !arena->failed && i < mover->limit_count; i++)
        renew_draw(mover, i);
}

void rc_set_temperature(rc_mover *mover, double temperature) {
    int32_t count = mover->limit_count, first = rc_below(&mover->random, count);
    for (int32_t i = first; i < first + RENEWED_DRAWS; i++)
        renew_draw(mover, i % count);
    /* A draw is within 37 of zero, so limits stay far below RC_BARRED. */
    mover->table.state.temperature = fmax(0.01, fmin(temperature, RC_BARRED / 256));
    float factor = (float)mover->table.state.temperature;
    for (int32_t i = 0; i < count; i++) {
        int32_t limit = (int32_t)(factor * mover->draws[i]) + (mover->draws[i] > 0 ? 1 : 0);
        mover->limits[i] = limit;
        mover->half_limits[i] = limit / 2 + 1;
    }
    mover->table.state.work += 200 + 20 * RENEWED_DRAWS + count;
}

void rc_keep_if_best(rc_mover *mover) {
    rc_table *table = &mover->table;
    if (rc_table_is_valid(table) && rc_is_new_best(&table->state, (double)table->energy))
        RC_COPY(table->state.best, table->color, table->landscape->n);
}

void rc_exchange(rc_mover *mover, const int32_t *vertices, int32_t count, int32_t a, int32_t b,
                 int64_t change) {
    rc_table *table = &mover->table;
    /* A move that gains may still leave the valid colorings, if a class spills. */
    if ((double)table->energy < table->state.best_energy && (change > 0 || table->loads.of) &&
        table->state.work >= table->state.next_keeping)
        rc_keep_if_best(mover);
    int64_t expected = table->energy + change;
    for (int32_t i = 0; i < count; i++)
        rc_table_move(table, vertices[i], a + b - table->color[vertices[i]]);
    RC_DEBUG_ASSERT(table->energy == expected && rc_table_recount(table) == expected);
    RC_DEBUG_ASSERT(!mover->strict || !table->broken);
}

static inline void make_move(rc_mover *mover, int32_t v, int32_t color, int32_t change, int64_t price) {
    const rc_table *table = &mover->table;
    bool only_renames = !table->headcount[color] && table->headcount[table->color[v]] == 1 &&
                        !table->landscape->colors_differ;
    if (only_renames || (mover->strict && rc_conflicts_in(table, v, color)))
        return;
    rc_count_uphill(mover, v, change + price);
    rc_exchange(mover, &v, 1, mover->table.color[v], color, change);
}

/* With a matrix, a scan tries to move every vertex into one color. */
static double try_moves_in_matrix(rc_mover *mover) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    int32_t color = mover->next_scan, entering = table->loads.least_prices[color].enter;
    mover->next_scan = color + 1 < landscape->colors ? color + 1 : 0;
    table->state.work += 10;
    /* Where all colors are alike, one empty color stands for them all. */
    bool is_spare = !table->headcount[color] && !landscape->colors_differ,
         is_repeat = is_spare && color && mover->tried_a_spare;
    mover->tried_a_spare = is_spare || (color && mover->tried_a_spare);
    if (entering > RC_LARGEST_COST || is_repeat)
        return 1.0 / landscape->colors;
    const int32_t *limits = rc_some_limits(mover);
    int32_t count = landscape->kernels.scan(landscape->stride, rc_costs_in(table, color), entering,
                                            table->own, table->leaving_gain, limits, mover->hits);
    table->state.work += 15 + 0.22 * landscape->stride + 12 * count;
    /* Where there is room for few, the first in line would always be the same. */
    int32_t first = count > 1 && table->leaving_gain ? rc_below(&mover->random, count) : 0;
    for (int32_t i = first; i < first + count; i++) {
        /* An earlier move of this scan may have changed the cost. */
        int32_t v = mover->hits[i < count ? i : i - count],
                change = rc_costs_in(table, color)[v] - table->own[v];
        int64_t price = rc_move_price(table, v, color);
        if (change + price < limits[v])
            make_move(mover, v, color, change, price);
    }
    return 1.0 / landscape->colors;
}

/* Takes the color that is furthest below its limit, if one still is. */
static inline void try_every_color(rc_mover *mover, int32_t v, const int32_t *limits) {
    rc_table *table = &mover->table;
    int32_t colors = table->landscape->colors, best = 0, least = INT32_MAX;
    const rc_least_prices *prices = table->loads.least_prices;
    for (int32_t color = 0; color < colors; color++) {
        int32_t score = rc_costs_in(table, color)[v] + prices[color].enter - limits[rc_limits_offset(color)];
        best = score < least ? color : best;
        least = RC_MIN(score, least);
    }
    int32_t change = rc_move_change(table, v, best);
    int64_t price = rc_move_price(table, v, best);
    if (change + price < limits[rc_limits_offset(best)])
        make_move(mover, v, best, change, price);
    table->state.work += 10 + 2 * colors;
}

/* With links, a scan tries every color for a few vertices, so that the classes grow and shrink in step. */
static double try_moves_in_blocks(rc_mover *mover) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    int32_t first = mover->next_scan, end = RC_MIN(first + BLOCKS_A_SCAN * RC_BLOCK, landscape->stride);
    mover->next_scan = end < landscape->stride ? end : 0;
    for (int32_t base = first; base < end; base += RC_BLOCK) {
        const int32_t *limits = rc_some_limits(mover);
        uint32_t found = landscape->kernels.scan_block(table->costs + base, (size_t)landscape->stride,
                                                       landscape->colors, table->loads.least_prices, limits);
        for (; found; found &= found - 1)
            try_every_color(mover, base + rc_lowest_bit(found), limits + rc_lowest_bit(found));
    }
    table->state.work += (end - first) * (0.3 + 0.2 * landscape->colors);
    return (double)(end - first) / landscape->stride;
}

double rc_try_moves(rc_mover *mover) {
    return mover->table.landscape->dense ? try_moves_in_matrix(mover) : try_moves_in_blocks(mover);
}
