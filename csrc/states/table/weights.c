#include "weights.h"

#include "../../anneal/prices.h"

static int32_t *weight_between(const rc_table *table, int32_t v, int32_t u) {
    const rc_landscape *landscape = table->landscape;
    int32_t index = landscape->dense ? u : 0;
    while (!landscape->dense && landscape->links.item[landscape->links.start[v] + index] != u)
        index++;
    return rc_weights_of(table, v) + index;
}

double rc_base_weight_work(const rc_table *table) {
    return 2.0 * (double)rc_table_conflicts(table)->start[table->landscape->n] + 10.0 * table->landscape->n;
}

static void add_weight(rc_table *table, rc_pair pair, int32_t change) {
    *weight_between(table, pair.u, pair.v) += change;
    *weight_between(table, pair.v, pair.u) += change;
    rc_costs_in(table, table->color[pair.u])[pair.v] += change;
    rc_costs_in(table, table->color[pair.v])[pair.u] += change;
    if (table->color[pair.u] == table->color[pair.v]) {
        table->energy += change;
        if (table->landscape->dense) {
            table->own[pair.u] += change;
            table->own[pair.v] += change;
        }
    }
    table->state.work += 45 * table->landscape->slowness;
}

void rc_table_set_base_weight(rc_table *table, double weight) {
    const rc_landscape *landscape = table->landscape;
    const rc_lists *conflicts = rc_table_conflicts(table);
    int32_t change = (int32_t)fmax(1, fmin(weight, landscape->heaviest_conflict)) - table->base_weight;
    for (int32_t v = 0; change && v < landscape->n; v++) {
        int32_t *costs = rc_costs_in(table, table->color[v]), *weights = rc_weights_of(table, v);
        RC_EACH (e, *conflicts, v) {
            costs[conflicts->item[e]] += change;
            weights[landscape->dense ? conflicts->item[e] : e - conflicts->start[v]] += change;
        }
    }
    rc_table_read_own_costs(table);
    table->energy += (int64_t)change * table->broken;
    table->base_weight += change;
    table->state.rule_price = table->base_weight;
    table->state.work += rc_base_weight_work(table);
}

void rc_table_level_weights(rc_table *table, double weight) {
    while (table->raised_count) {
        rc_pair pair = table->raised[--table->raised_count];
        add_weight(table, pair, table->base_weight - *weight_between(table, pair.u, pair.v));
    }
    rc_table_set_base_weight(table, weight);
}

static void raise_weight(rc_table *table, rc_pair pair, rc_reweighing how) {
    int32_t weight = *weight_between(table, pair.u, pair.v);
    int32_t room = table->landscape->heaviest_conflict - (weight - table->base_weight);
    int32_t change = (int32_t)fmin(1 + rc_weight_gain(how, weight), room);
    if (change && weight == table->base_weight) {
        if (table->raised_count == RC_RAISED_A_VERTEX * table->landscape->n)
            return;
        table->raised[table->raised_count++] = pair;
    }
    add_weight(table, pair, change);
}

void rc_table_reweigh(rc_state *state, rc_reweighing how) {
    rc_table *table = (rc_table *)state;
    for (int32_t i = table->raised_count - 1; i >= 0; i--) {
        rc_pair pair = table->raised[i];
        int32_t gained = *weight_between(table, pair.u, pair.v) - table->base_weight;
        int32_t loss = (int32_t)fmin(gained, 1 + rc_weight_loss(how, gained));
        if (table->color[pair.u] == table->color[pair.v])
            continue;
        add_weight(table, pair, -loss);
        if (loss == gained)
            table->raised[i] = table->raised[--table->raised_count];
    }
    for (int32_t v = 0; table->broken && v < table->landscape->n; v++) {
        table->state.work += 8;
        int32_t count = rc_may_hold_a_conflict(table, rc_own_cost(table, v)) ? rc_list_broken(table, v) : 0;
        for (int32_t i = 0; i < count; i++)
            if (table->broken_with[i] > v)
                raise_weight(table, (rc_pair){v, table->broken_with[i]}, how);
    }
}
