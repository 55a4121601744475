#include "table.h"

#include "../../base/bitset.h"

void rc_table_init(rc_table *table, rc_arena *arena, const rc_landscape *landscape, bool is_first) {
    size_t colors = (size_t)landscape->colors;
    *table = (rc_table){.landscape = landscape};
    table->color = RC_NEW(arena, int32_t, landscape->stride);
    table->weights = is_first || !landscape->has_conflicts
                         ? landscape->weights
                         : RC_CLONE(arena, landscape->weights, landscape->weight_count);
    table->costs = RC_NEW(arena, int32_t, colors * (size_t)landscape->stride);
    table->own = RC_NEW(arena, int32_t, landscape->dense ? landscape->stride : 0);
    table->leaving_gain = landscape->dense && landscape->limits.most
                              ? RC_NEW(arena, int32_t, landscape->stride)
                              : NULL;
    table->members = RC_NEW(arena, uint64_t, landscape->dense ? colors * landscape->words : 0);
    table->headcount = RC_NEW(arena, int32_t, colors);
    rc_loads_init(&table->loads, arena, landscape);
    table->broken_with = RC_NEW(arena, int32_t, landscape->n);
    table->raised = RC_NEW(arena, rc_pair, landscape->has_conflicts ? RC_RAISED_A_VERTEX * (size_t)landscape->n : 0);
}

static uint64_t *members_of(const rc_table *table, int32_t color) {
    return table->members + (size_t)color * table->landscape->words;
}

/* `found` may be null. */
static inline int32_t find_conflicts(const rc_table *table, int32_t v, int32_t color, int32_t *found) {
    const rc_landscape *landscape = table->landscape;
    int32_t count = 0;
    if (!landscape->dense) {
        const rc_lists *conflicts = rc_table_conflicts(table);
        RC_EACH (e, *conflicts, v) {
            if (found)
                found[count] = conflicts->item[e];
            count += table->color[conflicts->item[e]] == color ? 1 : 0;
        }
        return count;
    }
    const uint64_t *conflicts = landscape->conflict_bits + (size_t)v * landscape->words;
    const uint64_t *members = members_of(table, color);
    uint64_t any = 0;
    for (size_t w = 0; w < landscape->words; w++)
        any |= conflicts[w] & members[w];
    for (size_t w = 0; any && w < landscape->words; w++)
        for (uint64_t both = conflicts[w] & members[w]; both; both &= both - 1) {
            if (found)
                found[count] = 64 * (int32_t)w + rc_lowest_bit(both);
            count++;
        }
    return count;
}

int32_t rc_conflicts_in(const rc_table *table, int32_t v, int32_t color) {
    return find_conflicts(table, v, color, NULL);
}

int32_t rc_list_broken(rc_table *table, int32_t v) {
    const rc_landscape *landscape = table->landscape;
    double read = landscape->dense ? (double)landscape->words : rc_length(rc_table_conflicts(table), v);
    table->state.work += (read + 30) * landscape->slowness - 30;
    return find_conflicts(table, v, table->color[v], table->broken_with);
}

static void read_leaving_gain(rc_table *table, int32_t color) {
    const uint64_t *members = members_of(table, color);
    int32_t leaving_gain = -table->loads.least_prices[color].leave;
    for (size_t w = 0; w < table->landscape->words; w++)
        for (uint64_t left = members[w]; left; left &= left - 1)
            table->leaving_gain[64 * w + (size_t)rc_lowest_bit(left)] = leaving_gain;
}

void rc_table_read_leaving_gains(rc_table *table) {
    for (int32_t v = 0; table->leaving_gain && v < table->landscape->n; v++)
        table->leaving_gain[v] = -table->loads.least_prices[table->color[v]].leave;
}

/* Counts v into a class, or with a sign of -1 out of it. */
static inline void count_in(rc_table *table, int32_t v, int32_t color, int sign) {
    const rc_landscape *landscape = table->landscape;
    table->headcount[color] += sign;
    assert(table->headcount[color] >= 0);
    if (landscape->has_conflicts)
        table->broken += sign * rc_conflicts_in(table, v, color);
    if (landscape->dense)
        rc_flip(members_of(table, color), v);
    if (!table->loads.of)
        return;
    int32_t leaving = table->loads.least_prices[color].leave;
    rc_loads_add(&table->loads, color, sign * landscape->problem->size[v]);
    if (table->leaving_gain && sign > 0)
        table->leaving_gain[v] = -leaving;
    if (table->leaving_gain && table->loads.least_prices[color].leave != leaving)
        read_leaving_gain(table, color);
    table->state.work += 25;
}

static void transfer_along_links(rc_table *table, int32_t v, int32_t from, int32_t to) {
    const rc_landscape *landscape = table->landscape;
    int32_t *from_row = rc_costs_in(table, from), *to_row = rc_costs_in(table, to);
    const int32_t *neighbor = landscape->links.item, *weights = table->weights;
    RC_EACH (e, landscape->links, v) {
        int32_t u = neighbor[e], weight = weights[e];
        from_row[u] -= weight;
        to_row[u] += weight;
    }
    from_row[v] -= RC_OWN;
    to_row[v] += RC_OWN;
    double each = landscape->has_conflicts ? 4 : 2;
    table->state.work += landscape->slowness * (40 + each * rc_length(&landscape->links, v));
}

void rc_table_move(rc_table *table, int32_t v, int32_t to) {
    const rc_landscape *landscape = table->landscape;
    int32_t from = table->color[v], cost = rc_costs_in(table, to)[v];
    assert(from >= 0 && from != to && to < landscape->colors);
    table->energy += cost - rc_own_cost(table, v);
    count_in(table, v, from, -1);
    count_in(table, v, to, 1);
    if (landscape->dense) {
        landscape->kernels.transfer(landscape->stride, rc_weight_row(table, v), rc_costs_in(table, from),
                                    rc_costs_in(table, to), table->own, table->color, from, to);
        table->own[v] = cost;
        table->state.work += 45 + 0.45 * landscape->stride;
    } else {
        transfer_along_links(table, v, from, to);
    }
    table->color[v] = to;
}

void rc_table_recolor(rc_table *table, const int32_t *coloring) {
    for (int32_t v = 0; v < table->landscape->n; v++)
        if (table->color[v] != coloring[v])
            rc_table_move(table, v, coloring[v]);
}

static void place(rc_table *table, int32_t v, int32_t color) {
    const rc_landscape *landscape = table->landscape;
    int32_t *row = rc_costs_in(table, color), length = landscape->stride;
    table->energy += row[v];
    table->color[v] = color;
    count_in(table, v, color, 1);
    if (landscape->dense) {
        const int32_t *weights = rc_weight_row(table, v);
        for (int32_t u = 0; u < length; u++)
            row[u] += weights[u];
        return;
    }
    RC_EACH (e, landscape->links, v)
        row[landscape->links.item[e]] += table->weights[e];
    row[v] += RC_OWN;
}

static void reset_conflict_weights(rc_table *table, int32_t weight) {
    const rc_lists *conflicts = rc_table_conflicts(table);
    for (int32_t v = 0; v < table->landscape->n; v++) {
        int32_t *weights = rc_weights_of(table, v);
        RC_EACH (e, *conflicts, v)
            weights[table->landscape->dense ? conflicts->item[e] : e - conflicts->start[v]] = weight;
    }
    table->raised_count = 0;
    table->state.rule_price = table->base_weight = weight;
}

void rc_table_read_own_costs(rc_table *table) {
    for (int32_t v = 0; table->landscape->dense && v < table->landscape->n; v++)
        table->own[v] = rc_own_cost(table, v);
}

/* A class with room comes before one without, whatever they cost. */
static int32_t cheapest_color(const rc_table *table, int32_t v) {
    const rc_loads *loads = &table->loads;
    int32_t best = 0;
    int64_t least = INT64_MAX;
    for (int32_t color = 0; color < table->landscape->colors; color++) {
        bool full = loads->of &&
                    loads->of[color].held + table->landscape->problem->size[v] > loads->limits->most[color];
        int64_t cost = rc_costs_in(table, color)[v] + (full ? RC_BARRED / 2 : 0);
        best = cost < least ? color : best;
        least = RC_MIN(cost, least);
    }
    return best;
}

void rc_table_load(rc_table *table, const int32_t *coloring, double conflict_weight) {
    const rc_landscape *landscape = table->landscape;
    size_t colors = (size_t)landscape->colors, cells = colors * (size_t)landscape->stride;
    reset_conflict_weights(table, (int32_t)fmax(1, fmin(conflict_weight, landscape->heaviest_conflict)));
    RC_COPY(table->costs, landscape->color_costs, cells);
    RC_ZERO(table->members, landscape->dense ? colors * landscape->words : 0);
    RC_ZERO(table->headcount, colors);
    table->energy = table->broken = 0;
    table->state.work += (double)cells + (double)landscape->weight_count * (landscape->dense ? 0.3 : 2);
    for (int32_t v = 0; v < landscape->stride; v++)
        table->color[v] = -1;
    for (int32_t v = 0; v < landscape->n; v++)
        if (coloring[v] >= 0)
            place(table, v, coloring[v]);
    for (int32_t v = 0; v < landscape->n; v++)
        if (coloring[v] < 0)
            place(table, v, cheapest_color(table, v));
    rc_table_read_own_costs(table);
    rc_table_read_leaving_gains(table);
}

int64_t rc_table_recount(const rc_table *table) {
    const rc_landscape *landscape = table->landscape;
    int64_t energy = 0;
    for (int32_t v = 0; v < landscape->n; v++) {
        energy += landscape->color_costs[(size_t)table->color[v] * (size_t)landscape->stride + (size_t)v];
        for (int32_t u = 0; landscape->dense && u < v; u++)
            energy += table->color[u] == table->color[v] ? rc_weight_row(table, v)[u] : 0;
        RC_EACH (e, landscape->links, v)
            if (landscape->links.item[e] < v && table->color[landscape->links.item[e]] == table->color[v])
                energy += table->weights[e];
    }
    return energy;
}
