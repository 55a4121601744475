#include "table.h"

#include "../base/bitset.h"

void rc_table_init(rc_table *table, rc_arena *arena, const rc_landscape *landscape) {
    size_t colors = (size_t)landscape->colors;
    *table = (rc_table){.landscape = landscape};
    table->color = RC_NEW(arena, int32_t, landscape->stride);
    table->weights = RC_CLONE(arena, landscape->weights, landscape->weight_count);
    table->costs = RC_NEW(arena, int32_t, colors * (size_t)landscape->stride);
    table->own = RC_NEW(arena, int32_t, landscape->stride);
    table->members = RC_NEW(arena, uint64_t, landscape->dense ? colors * landscape->words : 0);
    table->used = RC_NEW(arena, double, colors);
    table->raised = RC_NEW(arena, rc_pair, RC_RAISED_A_VERTEX * landscape->n);
}

static uint64_t *members_of(const rc_table *table, int32_t color) {
    return table->members + (size_t)color * table->landscape->words;
}

int32_t rc_conflicts_in(const rc_table *table, int32_t v, int32_t color) {
    const rc_landscape *landscape = table->landscape;
    int32_t count = 0;
    if (!landscape->dense) {
        RC_EACH (e, *rc_table_conflicts(table), v)
            count += table->color[rc_table_conflicts(table)->item[e]] == color;
        return count;
    }
    const uint64_t *conflicts = landscape->conflict_bits + (size_t)v * landscape->words;
    const uint64_t *members = members_of(table, color);
    uint64_t any = 0;
    for (size_t w = 0; w < landscape->words; w++)
        any |= conflicts[w] & members[w];
    for (size_t w = 0; any && w < landscape->words; w++)
        for (uint64_t both = conflicts[w] & members[w]; both; both &= both - 1)
            count++;
    return count;
}

static void enter(rc_table *table, int32_t v, int32_t color, int sign) {
    const rc_problem *problem = table->landscape->problem;
    table->broken += sign * rc_conflicts_in(table, v, color);
    if (table->landscape->dense)
        rc_flip(members_of(table, color), v);
    if (problem->capacity)
        table->used[color] += sign * problem->size[v];
}

void rc_table_move(rc_table *table, int32_t v, int32_t to) {
    const rc_landscape *landscape = table->landscape;
    int32_t from = table->color[v], *from_row = rc_costs_in(table, from), *to_row = rc_costs_in(table, to);
    int32_t *color = table->color, *own = table->own, cost = to_row[v];
    table->energy += cost - own[v];
    enter(table, v, from, -1);
    enter(table, v, to, 1);
    if (landscape->dense) {
        landscape->kernels.transfer(landscape->stride, rc_weight_row(table, v), from_row, to_row, own, color,
                                    from, to);
        table->work += 45 + 0.45 * landscape->stride;
    } else {
        RC_EACH (e, landscape->links, v) {
            int32_t u = landscape->links.item[e], weight = table->weights[e];
            from_row[u] -= weight;
            to_row[u] += weight;
            own[u] += weight * ((color[u] == to) - (color[u] == from));
        }
        from_row[v] -= RC_BARRED;
        to_row[v] += RC_BARRED;
        table->work += 70 + 6.0 * rc_length(&landscape->links, v);
    }
    color[v] = to;
    own[v] = cost;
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
    enter(table, v, color, 1);
    if (landscape->dense) {
        const int32_t *weights = rc_weight_row(table, v);
        for (int32_t u = 0; u < length; u++)
            row[u] += weights[u];
        return;
    }
    RC_EACH (e, landscape->links, v)
        row[landscape->links.item[e]] += table->weights[e];
    row[v] += RC_BARRED;
}

static void reset_conflict_weights(rc_table *table, int32_t weight) {
    const rc_lists *conflicts = rc_table_conflicts(table);
    for (int32_t v = 0; v < table->landscape->n; v++) {
        int32_t *weights = rc_weights_of(table, v);
        RC_EACH (e, *conflicts, v)
            weights[table->landscape->dense ? conflicts->item[e] : e - conflicts->start[v]] = weight;
    }
    table->raised_count = 0;
    table->base_weight = weight;
}

void rc_table_read_own_costs(rc_table *table) {
    for (int32_t v = 0; v < table->landscape->n; v++)
        table->own[v] = rc_costs_in(table, table->color[v])[v] - RC_BARRED;
}

bool rc_table_load(rc_table *table, const int32_t *coloring, double conflict_weight) {
    const rc_landscape *landscape = table->landscape;
    size_t colors = (size_t)landscape->colors, cells = colors * (size_t)landscape->stride;
    reset_conflict_weights(table, (int32_t)fmax(1, fmin(conflict_weight, landscape->heaviest_conflict)));
    RC_COPY(table->costs, landscape->color_costs, cells);
    RC_ZERO(table->members, landscape->dense ? colors * landscape->words : 0);
    RC_ZERO(table->used, colors);
    table->energy = table->broken = 0;
    table->work += (double)cells + (double)landscape->weight_count * (landscape->dense ? 1 : 3);
    for (int32_t v = 0; v < landscape->stride; v++)
        table->color[v] = -1;
    for (int32_t v = 0; v < landscape->n; v++)
        if (coloring[v] >= 0)
            place(table, v, coloring[v]);
    for (int32_t v = 0; v < landscape->n; v++) {
        int32_t best = -1, least = RC_BARRED;
        for (int32_t color = 0; coloring[v] < 0 && color < landscape->colors; color++)
            if (rc_costs_in(table, color)[v] < least && rc_has_room(table, v, color))
                least = rc_costs_in(table, best = color)[v];
        if (best >= 0)
            place(table, v, best);
        else if (coloring[v] < 0)
            return false;
    }
    rc_table_read_own_costs(table);
    return true;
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
