/* The table's move by Kempe chains. */
#include "moves.h"

enum { LONGEST_CHAIN = 48 }; /* longer ones cost much and are rarely accepted */

/* rc_move_change takes each vertex of a chain to move alone. So it takes pairs that stay together to part,
 * and pairs that stay apart to meet. This returns what must be added for them. */
static int64_t change_inside(rc_mover *mover, int32_t length) {
    rc_table *table = &mover->table;
    const rc_lists *links = &table->landscape->links;
    const int32_t *chain = mover->kempe.chain, *color = table->color;
    bool *is_earlier = mover->kempe.is_chained;
    int64_t change = 0;
    if (table->landscape->dense) {
        for (int32_t i = 1; i < length; i++) {
            const int32_t *weights = rc_weight_row(table, chain[i]);
            for (int32_t j = 0; j < i; j++)
                change += (int64_t)weights[chain[j]] * (color[chain[j]] == color[chain[i]] ? 2 : -2);
            table->state.work += 12 + 2.5 * i;
        }
        return change;
    }
    for (int32_t i = 1; i < length; i++) {
        is_earlier[chain[i - 1]] = true;
        RC_EACH (e, *links, chain[i])
            if (is_earlier[links->item[e]])
                change += (int64_t)table->weights[e] * (color[links->item[e]] == color[chain[i]] ? 2 : -2);
        table->state.work += 25 + 3.0 * rc_length(links, chain[i]);
    }
    for (int32_t i = 0; i < length; i++)
        is_earlier[chain[i]] = false;
    return change;
}

void rc_try_chain(rc_mover *mover, int32_t v, int32_t b) {
    rc_table *table = &mover->table;
    rc_kempe *kempe = &mover->kempe;
    int32_t a = table->color[v];
    table->state.work += 20;
    if (a == b || !rc_may_hold_a_conflict(table, rc_costs_in(table, b)[v]))
        return; /* no conflict there, so a plain move */
    rc_kempe_open(kempe, a, b, table->members);
    int32_t length = rc_kempe_grow(kempe, v, LONGEST_CHAIN);
    table->state.work += table->landscape->slowness * kempe->work;
    kempe->work = 0;
    if (length == 1 || length > LONGEST_CHAIN)
        return;
    const double *size = table->landscape->problem->size;
    double into_b = 0;
    int64_t change = change_inside(mover, length);
    for (int32_t i = 0; i < length; i++) {
        int32_t u = kempe->chain[i], cost = rc_costs_in(table, a + b - table->color[u])[u];
        if (cost >= RC_BARRED / 2)
            return;
        change += cost - rc_own_cost(table, u);
        if (size)
            into_b += table->color[u] == a ? size[u] : -size[u];
    }
    int64_t price = size ? rc_transfer_price(&table->loads, a, b, into_b) : 0;
    /* A chain that changes nothing is mostly a renaming of two colors. */
    if ((change || price) && price < RC_BARRED / 2 &&
        change + price < mover->limits[rc_below(&mover->random, mover->limit_count)]) {
        rc_count_uphill(mover, v, change + price);
        rc_exchange(mover, kempe->chain, length, a, b, change);
    }
}
