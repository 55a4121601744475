#include "chain_moves.h"

#include "chains.h"

/* A change of this many temperatures is refused without a random number: it would pass once in 160,000. */
#define HOPELESS 12
/* A chain that does not fit looks at this many others for one that makes room. */
#define PARTNERS_TRIED 16

typedef struct {
    int32_t first, second;    /* the colors */
    int32_t chains, vertices; /* that they hold */
} visit;

static visit visit_two_colors(rc_chain_table *table) {
    int32_t colors = table->costs->colors, first = rc_below(&table->random, colors);
    int32_t second = rc_below(&table->random, colors - 1);
    second += second >= first;
    return (visit){first, second, rc_find_chains(table, first, second),
                   table->count[first] + table->count[second]};
}

static inline int32_t other_color(const rc_chain_table *table, const visit *at, int32_t v) {
    return at->first + at->second - table->color[v];
}

static inline bool fits(const rc_chain_table *table, const visit *at, double load, int32_t arrivals) {
    const rc_problem *problem = table->costs->problem;
    int32_t room = 64 * table->costs->words;
    if (table->count[at->first] - arrivals > room || table->count[at->second] + arrivals > room)
        return false;
    if (!problem->capacity)
        return true;
    double first = table->load[at->first] - load, second = table->load[at->second] + load;
    return first <= problem->capacity[at->first] && second <= problem->capacity[at->second] &&
           !(problem->minimum &&
             (first < problem->minimum[at->first] || second < problem->minimum[at->second]));
}

/* The sum of the penalties between v and some vertices: plus for those of another color, minus for v's. */
static double signed_penalties(rc_chain_table *table, int32_t v, const int32_t *others, int32_t count) {
    const float *row = table->costs->penalty + (size_t)v * (size_t)table->costs->n;
    double sums[2] = {0, 0};
    for (int32_t i = 0; i < count; i++)
        sums[table->color[others[i]] == table->color[v]] += row[others[i]];
    table->state.work += 2 * count;
    return sums[0] - sums[1];
}

/* Only the pairs of a moving and a staying vertex change. If few stay, those pairs are summed. Otherwise the
 * table has the sum, but for the pairs that move together, which it takes to part or to meet. */
static double rigidity_change(rc_chain_table *table, const visit *at, const int32_t *moving, int32_t count) {
    size_t n = (size_t)table->costs->n;
    int32_t stay = at->vertices - count;
    double change = 0;
    if (2 * stay < count && moving != table->moving) {
        int32_t before = (int32_t)(moving - table->chained);
        RC_COPY(table->staying, table->chained, before);
        RC_COPY(table->staying + before, moving + count, stay - before);
        for (int32_t i = 0; i < stay; i++)
            change += signed_penalties(table, table->staying[i], moving, count);
        return change;
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t v = moving[i];
        change += table->penalty[other_color(table, at, v) * n + v] -
                  table->penalty[table->color[v] * n + v] - 2 * signed_penalties(table, v, moving, i);
    }
    return change;
}

/* Adds what the class terms make of a trade to its change. Takes it back if it breaks a rule or the limit. */
static bool move_totals(rc_chain_table *table, const visit *at, const int32_t *moving, int32_t count,
                        double *change, double limit) {
    rc_totals *totals = &table->totals;
    double before = totals->cost;
    if (*change - before / table->costs->unit > limit)
        return false;
    for (int32_t i = 0; i < count; i++)
        rc_totals_move(totals, moving[i], table->color[moving[i]], other_color(table, at, moving[i]));
    *change += (totals->cost - before) / table->costs->unit;
    bool passes = !totals->rules.broken_count && *change <= limit;
    for (int32_t i = 0; !passes && i < count; i++)
        rc_totals_move(totals, moving[i], other_color(table, at, moving[i]), table->color[moving[i]]);
    table->state.work += totals->work * totals->index->slowness;
    totals->work = 0;
    return passes;
}

/* Trades the colors of some whole chains if Metropolis's rule allows it. `change` is that of nearness. */
static bool try_trade(rc_chain_table *table, const visit *at, const int32_t *moving, int32_t count,
                      double change) {
    size_t n = (size_t)table->costs->n;
    const double *color_cost = table->costs->color_cost;
    double hopeless = HOPELESS * table->state.temperature + table->totals.cost / table->costs->unit;
    if (color_cost) {
        for (int32_t i = 0; i < count; i++)
            change += color_cost[other_color(table, at, moving[i]) * n + moving[i]] -
                      color_cost[table->color[moving[i]] * n + moving[i]];
        table->state.work += 2 * count;
    }
    if (table->penalty && count < at->vertices) {
        double most_saved = 0;
        for (int32_t i = 0; i < count; i++)
            most_saved += table->penalty[table->color[moving[i]] * n + moving[i]];
        table->state.work += 8 + 2 * count;
        if (change - most_saved > hopeless)
            return false;
        change += rigidity_change(table, at, moving, count);
    }
    if (change > hopeless)
        return false;
    double limit =
        change <= 0 && !table->totals.index ? 0 : -table->state.temperature * log(rc_uniform(&table->random));
    if (table->totals.index ? !move_totals(table, at, moving, count, &change, limit) : change > limit)
        return false;
    for (int32_t i = 0; i < count; i++)
        rc_chain_table_leave(table, moving[i]);
    for (int32_t i = 0; i < count; i++)
        rc_chain_table_join(table, moving[i], other_color(table, at, moving[i]));
    table->state.energy += change;
    return true;
}

static void turn_round(rc_chain *chain) {
    chain->change = -chain->change;
    chain->load = -chain->load;
    chain->arrivals = -chain->arrivals;
}

/* Where classes are full, or must stay even, a chain can only move if another goes the other way. */
static void try_with_partner(rc_chain_table *table, const visit *at, rc_chain *chain) {
    int32_t first = rc_below(&table->random, at->chains);
    for (int32_t i = 0; i < RC_MIN(at->chains, PARTNERS_TRIED); i++) {
        rc_chain *partner = &table->chains[(first + i) % at->chains];
        table->state.work += 5;
        if (partner == chain ||
            !fits(table, at, chain->load + partner->load, chain->arrivals + partner->arrivals))
            continue;
        RC_COPY(table->moving, table->chained + chain->first, chain->count);
        RC_COPY(table->moving + chain->count, table->chained + partner->first, partner->count);
        if (try_trade(table, at, table->moving, chain->count + partner->count,
                      chain->change + partner->change)) {
            turn_round(chain);
            turn_round(partner);
        }
        return;
    }
}

void rc_trade(rc_chain_table *table, double work) {
    for (double end = table->state.work + work; table->state.work < end;) {
        visit at = visit_two_colors(table);
        for (rc_chain *chain = table->chains; chain < table->chains + at.chains; chain++) {
            if (!fits(table, &at, chain->load, chain->arrivals))
                try_with_partner(table, &at, chain);
            else if (try_trade(table, &at, table->chained + chain->first, chain->count, chain->change))
                turn_round(chain);
        }
        double change = 0;
        for (int32_t i = 0; i < at.chains; i++)
            change += table->chains[i].change;
        if (at.chains > 1 && fits(table, &at, table->load[at.first] - table->load[at.second],
                                  table->count[at.first] - table->count[at.second]))
            try_trade(table, &at, table->chained, at.vertices, change);
    }
}

int32_t rc_sample_trades(rc_chain_table *table, double *changes, int32_t most, double work) {
    int32_t found = 0;
    double end = table->state.work + work;
    for (int32_t visits = 0; visits < most && found < most && (!found || table->state.work < end); visits++) {
        visit at = visit_two_colors(table);
        for (rc_chain *chain = table->chains; chain < table->chains + at.chains && found < most; chain++) {
            double change = chain->change;
            if (table->penalty)
                change += rigidity_change(table, &at, table->chained + chain->first, chain->count);
            if (change != 0)
                changes[found++] = fabs(change);
        }
    }
    return found;
}
