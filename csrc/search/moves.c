#include "moves.h"

#include <assert.h>

#include "../base/bitset.h"

enum {
    SPARE_DRAWS = 1024, /* how many different rows of limits there are: randomness against cache */
    RENEWED_DRAWS = 64,
    LONGEST_CHAIN = 48 /* longer ones cost much and are rarely accepted */
};

static void renew_draw(rc_mover *mover, int32_t i) {
    mover->draws[i] = (float)log(1 / rc_uniform(&mover->random) - 1);
}

void rc_mover_init(rc_mover *mover, rc_arena *arena, const rc_landscape *landscape, rc_random random) {
    *mover = (rc_mover){.random = random, .limit_count = landscape->stride + SPARE_DRAWS};
    rc_table_init(&mover->table, arena, landscape);
    mover->limits = RC_NEW(arena, int32_t, mover->limit_count);
    mover->half_limits = RC_NEW(arena, int32_t, mover->limit_count);
    mover->draws = RC_NEW(arena, float, mover->limit_count);
    mover->hits = RC_NEW(arena, int32_t, landscape->stride);
    mover->chain = RC_NEW(arena, int32_t, landscape->n);
    mover->unchained[0] = RC_NEW(arena, uint64_t, landscape->words);
    mover->unchained[1] = RC_NEW(arena, uint64_t, landscape->words);
    mover->chained = RC_NEW(arena, bool, landscape->n);
    mover->best = RC_NEW(arena, int32_t, landscape->n);
    for (int32_t i = 0; !arena->failed && i < mover->limit_count; i++)
        renew_draw(mover, i);
}

void rc_set_temperature(rc_mover *mover, double temperature) {
    int32_t count = mover->limit_count, first = rc_below(&mover->random, count);
    for (int32_t i = first; i < first + RENEWED_DRAWS; i++)
        renew_draw(mover, i % count);
    /* A draw is within 37 of zero, so limits stay far below RC_BARRED. */
    mover->temperature = fmax(0.01, fmin(temperature, RC_BARRED / 256));
    float factor = (float)mover->temperature;
    for (int32_t i = 0; i < count; i++) {
        int32_t limit = (mover->draws[i] > 0) + (int32_t)(factor * mover->draws[i]);
        mover->limits[i] = limit;
        mover->half_limits[i] = limit / 2 + 1;
    }
    mover->table.work += 200 + 20 * RENEWED_DRAWS + count;
}

void rc_keep_if_best(rc_mover *mover) {
    const rc_table *table = &mover->table;
    if (table->broken || table->energy >= mover->best_energy || !mover->keeps)
        return;
    mover->best_energy = table->energy;
    RC_COPY(mover->best, table->color, table->landscape->n);
    mover->table.work += table->landscape->n / 16;
}

static bool fits_capacities(const rc_table *table, const int32_t *vertices, int32_t count, int32_t a,
                            int32_t b) {
    const rc_problem *problem = table->landscape->problem;
    if (!problem->capacity)
        return true;
    double into_b = 0;
    for (int32_t i = 0; i < count; i++)
        into_b += table->color[vertices[i]] == a ? problem->size[vertices[i]] : -problem->size[vertices[i]];
    return table->used[b] + into_b <= problem->capacity[b] && table->used[a] - into_b <= problem->capacity[a];
}

/* Gives each vertex the other of colors a and b, if there is room. `change` is what that will cost. */
static void exchange(rc_mover *mover, const int32_t *vertices, int32_t count, int32_t a, int32_t b,
                     int64_t change) {
    rc_table *table = &mover->table;
    if (!fits_capacities(table, vertices, count, a, b))
        return;
    if (change > 0) {
        rc_keep_if_best(mover);
        mover->uphill +=
            table->landscape->importance[vertices[0]] * RC_MIN(1, (double)change / mover->temperature);
    }
    int64_t expected = table->energy + change;
    for (int32_t i = 0; i < count; i++)
        rc_table_move(table, vertices[i], a + b - table->color[vertices[i]]);
#ifdef RC_DEBUG
    assert(table->energy == expected && rc_table_recount(table) == expected);
    assert(!mover->strict || !table->broken);
#endif
    (void)expected;
}

void rc_try_moves(rc_mover *mover, int32_t color) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    const int32_t *limits = mover->limits + rc_below(&mover->random, SPARE_DRAWS);
    int32_t count = landscape->kernels.scan(landscape->stride, rc_costs_in(table, color), table->own, NULL,
                                            limits, mover->hits);
    table->work += 25 + 0.22 * landscape->stride + 12 * count;
    for (int32_t i = 0; i < count; i++) {
        /* An earlier move of this scan may have changed the cost. */
        int32_t v = mover->hits[i], change = rc_move_change(table, v, color);
        if (change < limits[v] && !(mover->strict && rc_conflicts_in(table, v, color)))
            exchange(mover, &v, 1, table->color[v], color, change);
    }
}

static bool swap_breaks_conflict(const rc_table *table, int32_t v, int32_t u, bool in_conflict) {
    return rc_conflicts_in(table, v, table->color[u]) + rc_conflicts_in(table, u, table->color[v]) >
           2 * in_conflict;
}

/* A swap that passes has a half that passes half the limit, so only u's half is scanned. */
static void try_swaps_in_matrix(rc_mover *mover, int32_t v) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    const int32_t *weights = rc_weight_row(table, v);
    const uint64_t *conflicts = landscape->conflict_bits + (size_t)v * landscape->words;
    int32_t a = table->color[v], offset = rc_below(&mover->random, SPARE_DRAWS);
    int32_t count = landscape->kernels.scan(landscape->stride, rc_costs_in(table, a), table->own, weights,
                                            mover->half_limits + offset, mover->hits);
    table->work += 30 + 0.36 * landscape->stride + 9 * count;
    for (int32_t i = 0; i < count; i++) {
        int32_t u = mover->hits[i], b = table->color[u];
        int32_t of_u = rc_move_change(table, u, a) - weights[u],
                of_v = rc_move_change(table, v, b) - weights[u];
        /* The other order is u's to try; taking both would favor some swaps twice. */
        if (of_u + of_v >= mover->limits[offset + u] || of_v < of_u || u == v)
            continue;
        if (!(mover->strict && swap_breaks_conflict(table, v, u, rc_has(conflicts, u))))
            exchange(mover, (int32_t[]){v, u}, 2, a, b, of_u + of_v);
        if (table->color[v] != a)
            return;
    }
}

/* Swapping with a stranger is two independent moves, so only neighbors are tried. */
static void try_swaps_with_neighbors(rc_mover *mover, int32_t v) {
    rc_table *table = &mover->table;
    const rc_landscape *landscape = table->landscape;
    int64_t first_penalty = landscape->links.start[v] + rc_length(rc_table_conflicts(table), v);
    const int32_t *limit = mover->limits + rc_below(&mover->random, SPARE_DRAWS);
    int32_t a = table->color[v];
    table->work += 35 + 5.0 * rc_length(&landscape->links, v);
    RC_EACH (e, landscape->links, v) {
        int32_t u = landscape->links.item[e], b = table->color[u];
        int32_t change = rc_move_change(table, u, a) + rc_move_change(table, v, b) - 2 * table->weights[e];
        if (change < *limit++ && !(mover->strict && swap_breaks_conflict(table, v, u, e < first_penalty))) {
            exchange(mover, (int32_t[]){v, u}, 2, a, b, change);
            return;
        }
    }
}

void rc_try_swaps(rc_mover *mover, int32_t v) {
    if (mover->table.landscape->dense)
        try_swaps_in_matrix(mover, v);
    else
        try_swaps_with_neighbors(mover, v);
}

/* Both ways to grow a chain return its length, and add to `inside` the weights between its vertices, which
 * rc_move_change counts wrongly: pairs that stay together are subtracted, pairs that stay apart added. */
static int32_t grow_chain_in_matrix(rc_mover *mover, int32_t a, int32_t b, int64_t *inside) {
    rc_table *table = &mover->table;
    size_t words = table->landscape->words;
    int32_t length = 1, *chain = mover->chain;
    for (size_t w = 0; w < words; w++) {
        mover->unchained[0][w] = table->members[(size_t)a * words + w];
        mover->unchained[1][w] = table->members[(size_t)b * words + w];
    }
    rc_flip(mover->unchained[0], chain[0]);
    for (int32_t i = 0; i < length && length <= LONGEST_CHAIN; i++) {
        const uint64_t *conflicts = table->landscape->conflict_bits + (size_t)chain[i] * words;
        uint64_t *others = mover->unchained[table->color[chain[i]] == a];
        for (size_t w = 0; w < words; w++) {
            uint64_t reached = conflicts[w] & others[w];
            others[w] ^= reached;
            for (; reached; reached &= reached - 1)
                chain[length++] = (int32_t)(64 * w) + rc_lowest_bit(reached);
        }
    }
    table->work += length * (22 + 3.0 * (double)words);
    for (int32_t i = 1; i < length && length <= LONGEST_CHAIN; i++) {
        const int32_t *weights = rc_weight_row(table, chain[i]);
        int32_t color = table->color[chain[i]];
        for (int32_t j = 0; j < i; j++)
            *inside += (int64_t)weights[chain[j]] * (table->color[chain[j]] == color ? 2 : -2);
        table->work += 12 + 2.5 * i;
    }
    return length;
}

static int32_t grow_chain_in_lists(rc_mover *mover, int32_t a, int32_t b, int64_t *inside) {
    rc_table *table = &mover->table;
    const rc_lists *conflicts = rc_table_conflicts(table), *links = &table->landscape->links;
    int32_t length = 1, *chain = mover->chain;
    mover->chained[chain[0]] = true;
    for (int32_t i = 0; i < length && length <= LONGEST_CHAIN; i++) {
        int32_t other = a + b - table->color[chain[i]];
        RC_EACH (e, *conflicts, chain[i]) {
            int32_t u = conflicts->item[e];
            if (table->color[u] == other && !mover->chained[u])
                mover->chained[chain[length++] = u] = true;
        }
        table->work += 30 + 4.0 * rc_length(conflicts, chain[i]);
    }
    for (int32_t i = 0; i < length; i++) {
        int32_t x = chain[i];
        mover->chained[x] = false;
        if (i == length - 1 || length > LONGEST_CHAIN)
            continue;
        RC_EACH (e, *links, x)
            if (mover->chained[links->item[e]])
                *inside +=
                    (int64_t)table->weights[e] * (table->color[links->item[e]] == table->color[x] ? 2 : -2);
        table->work += 25 + 3.0 * rc_length(links, x);
    }
    return length;
}

void rc_try_chain(rc_mover *mover, int32_t v, int32_t b) {
    rc_table *table = &mover->table;
    int32_t a = table->color[v];
    table->work += 20;
    if (a == b || rc_costs_in(table, b)[v] < table->base_weight)
        return; /* no conflict there, so a plain move */
    int64_t change = 0;
    mover->chain[0] = v;
    int32_t length = table->landscape->dense ? grow_chain_in_matrix(mover, a, b, &change)
                                             : grow_chain_in_lists(mover, a, b, &change);
    if (length == 1 || length > LONGEST_CHAIN)
        return;
    for (int32_t i = 0; i < length; i++) {
        int32_t x = mover->chain[i], cost = rc_costs_in(table, a + b - table->color[x])[x];
        if (cost >= RC_BARRED)
            return;
        change += cost - table->own[x];
    }
    /* A chain that changes nothing is mostly a renaming of two colors. */
    if (change && change < mover->limits[rc_below(&mover->random, mover->limit_count)])
        exchange(mover, mover->chain, length, a, b, change);
}
