/* A Kempe chain: all that a vertex reaches through conflicts within two colors. Exchanging the two colors
 * along it breaks no conflict, so it moves vertices that could not move alone. */
#include "../../base/bitset.h"
#include "moves.h"

enum { LONGEST_CHAIN = 48 }; /* longer ones cost much and are rarely accepted */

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
    table->state.work += length * (22 + 3.0 * (double)words);
    for (int32_t i = 1; i < length && length <= LONGEST_CHAIN; i++) {
        const int32_t *weights = rc_weight_row(table, chain[i]);
        int32_t color = table->color[chain[i]];
        for (int32_t j = 0; j < i; j++)
            *inside += (int64_t)weights[chain[j]] * (table->color[chain[j]] == color ? 2 : -2);
        table->state.work += 12 + 2.5 * i;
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
        table->state.work += table->landscape->slowness * (30 + 4.0 * rc_length(conflicts, chain[i]));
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
        table->state.work += 25 + 3.0 * rc_length(links, x);
    }
    return length;
}

void rc_try_chain(rc_mover *mover, int32_t v, int32_t b) {
    rc_table *table = &mover->table;
    int32_t a = table->color[v];
    table->state.work += 20;
    if (a == b || !rc_may_hold_a_conflict(table, rc_costs_in(table, b)[v]))
        return; /* no conflict there, so a plain move */
    int64_t change = 0;
    mover->chain[0] = v;
    int32_t length = table->landscape->dense ? grow_chain_in_matrix(mover, a, b, &change)
                                             : grow_chain_in_lists(mover, a, b, &change);
    if (length == 1 || length > LONGEST_CHAIN)
        return;
    const double *size = table->landscape->problem->size;
    double into_b = 0;
    for (int32_t i = 0; i < length; i++) {
        int32_t x = mover->chain[i], cost = rc_costs_in(table, a + b - table->color[x])[x];
        if (cost >= RC_BARRED / 2)
            return;
        change += cost - rc_own_cost(table, x);
        into_b += size ? (table->color[x] == a ? size[x] : -size[x]) : 0;
    }
    int64_t price = size ? rc_transfer_price(&table->loads, a, b, into_b) : 0;
    /* A chain that changes nothing is mostly a renaming of two colors. */
    if ((change || price) && price < RC_BARRED / 2 &&
        change + price < mover->limits[rc_below(&mover->random, mover->limit_count)]) {
        rc_count_uphill(mover, v, change + price);
        rc_exchange(mover, mover->chain, length, a, b, change);
    }
}
