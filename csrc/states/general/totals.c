#include "totals.h"

#include "../../base/inline.h"
#include "../../model/terms/range.h"

static const rc_contribution NOBODY = {0};

void rc_totals_init(rc_totals *totals, rc_arena *arena, const rc_class_index *index, rc_rules *rules) {
    *totals = (rc_totals){.index = index, .rules = rules};
    totals->cells = RC_NEW(arena, double, index->cell_count);
    totals->labels = RC_NEW(arena, int32_t, index->cell_count);
    totals->by_color = RC_NEW(arena, double, index->colors);
}

static inline void charge(rc_totals *totals, int32_t block, double cost) {
    totals->cost += cost;
    if (!totals->index->has_blocks)
        totals->by_color[block] += cost;
}

/* Charges a term for its empty blocks. */
static void open_term(rc_totals *totals, int32_t number) {
    const rc_indexed_term *indexed = &totals->index->terms[number];
    const rc_class_term *term = &indexed->term;
    double *cells = totals->cells + indexed->first_cell;
    if (indexed->sparse_cells && term->range_count <= 1) {
        double breach = rc_breach(term, 0, cells);
        if (breach > 0) {
            totals->cost += term->cost * breach * term->blocks.count;
            totals->in_every_color += term->cost * breach;
        }
        return;
    }
    for (int32_t block = 0; block < term->blocks.count; block++) {
        double breach = term->shape->breach(term, block, cells);
        if (term->kinds)
            cells[(int64_t)block * indexed->stride + term->width] = breach;
        if (breach > 0 && term->cost < INFINITY) {
            charge(totals, block, term->cost * breach);
        } else if (breach > 0) {
            rc_mark_rule(totals->rules, (rc_rule){indexed->first_rule + block, number, block}, true);
            totals->broken++;
        }
    }
}

void rc_totals_clear(rc_totals *totals) {
    RC_ZERO(totals->cells, totals->index->cell_count);
    RC_ZERO(totals->by_color, totals->index->colors);
    totals->cost = totals->in_every_color = totals->broken = 0;
    for (int32_t t = 0; t < totals->index->term_count; t++)
        open_term(totals, t);
    totals->work += 3.0 * (double)totals->index->cell_count;
}

/* A block that has no sparse cell takes over one that holds nothing. */
static int32_t sparse_place(rc_totals *totals, const rc_indexed_term *indexed, int32_t block) {
    int32_t *labels = totals->labels + indexed->first_cell, place = 0;
    for (int32_t i = 0; i < indexed->sparse_cells; i++)
        if (labels[i] == block)
            return i;
    while (totals->cells[indexed->first_cell + place] != 0)
        place++;
    assert(place < indexed->sparse_cells);
    labels[place] = block;
    return place;
}

static inline double plain_breach(const rc_class_term *term, int32_t block, double total) {
    return rc_is_range(term) ? rc_range_breach(term, block, total) : rc_breach(term, block, &total);
}

static void add_kinds(double *cells, const rc_contribution *contribution, double sign) {
    for (int32_t i = 0; i < contribution->kind_count; i++)
        cells[contribution->kinds[i].slot] += sign * contribution->kinds[i].amount;
}

static inline double severity(const rc_indexed_term *indexed, double breach) {
    const rc_class_shape *shape = indexed->term.shape;
    return breach && shape->severity ? shape->severity(breach, indexed->unit) : breach;
}

/* The price of one vertex joining a block and another leaving it. */
static RC_INLINE double exchange(rc_totals *totals, int32_t number, int32_t block,
                                 const rc_contribution *joining, const rc_contribution *leaving,
                                 bool commits) {
    const rc_indexed_term *indexed = &totals->index->terms[number];
    const rc_class_term *term = &indexed->term;
    int32_t place = indexed->sparse_cells ? sparse_place(totals, indexed, block) : block;
    double *cells = totals->cells + indexed->first_cell + (int64_t)place * indexed->stride;
    double total = *cells + joining->amount - leaving->amount, before, after;
    if (term->kinds) {
        before = cells[term->width];
        after = term->shape->breach_after(term, cells, before, joining, leaving);
        if (commits) {
            add_kinds(cells, joining, 1);
            add_kinds(cells, leaving, -1);
            cells[term->width] = after;
        }
        before = RC_MAX(before, 0);
        after = RC_MAX(after, 0);
    } else {
        before = plain_breach(term, block, *cells);
        after = plain_breach(term, block, total);
    }
    if (commits)
        *cells = total;
    RC_DEBUG_ASSERT(!commits || after == rc_breach(term, block, cells));
    if (before == after)
        return 0;
    if (term->cost < INFINITY) {
        if (commits)
            charge(totals, block, term->cost * (after - before));
        return term->cost * (after - before);
    }
    rc_rule rule = {indexed->first_rule + place, number, block};
    if (commits && (before == 0 || after == 0)) {
        rc_mark_rule(totals->rules, rule, after > 0);
        totals->broken += after > 0 ? 1 : -1;
    }
    return totals->rules->price * rc_rule_weight(totals->rules, rule.id) *
           (severity(indexed, after) - severity(indexed, before));
}

/* One vertex goes from color a to b, and another from b to a. */
static RC_INLINE double exchange_between(rc_totals *totals, int32_t number, const rc_contribution *there,
                                         int32_t a, const rc_contribution *back, int32_t b, bool commits) {
    rc_color_blocks blocks = totals->index->terms[number].term.blocks;
    int32_t from = a < 0 ? -1 : rc_block_of(blocks, a), to = b < 0 ? -1 : rc_block_of(blocks, b);
    double price = 0;
    totals->work += from < 0 || to < 0 ? 8 : 14;
    if (from >= 0 && from != to)
        price += exchange(totals, number, from, back, there, commits);
    if (to >= 0 && from != to)
        price += exchange(totals, number, to, there, back, commits);
    return price;
}

double rc_totals_move(rc_totals *totals, int32_t v, int32_t from, int32_t to) {
    const rc_membership *memberships = totals->index->memberships;
    double price = 0;
    RC_EACH (i, *totals->index, v)
        price += exchange_between(totals, memberships[i].term, &memberships[i].adds, from, &NOBODY, to, true);
    return price;
}

/* No move between two colors saves more than they pay now. So once one costly term has refused a move, the
 * others need not be asked. */
static inline double most_saved_between(const rc_totals *totals, int32_t a, int32_t b) {
    if (totals->broken)
        return INFINITY;
    if (totals->index->has_blocks || a < 0 || b < 0)
        return totals->cost;
    return RC_MAX(totals->by_color[a] + totals->by_color[b] + 2 * totals->in_every_color, 0);
}

double rc_totals_price_move(rc_totals *totals, int32_t v, int32_t from, int32_t to, double limit) {
    const rc_membership *memberships = totals->index->memberships;
    if (from >= 0 || totals->index->joining_may_gain)
        limit += most_saved_between(totals, from, to);
    double price = 0;
    RC_EACH (i, *totals->index, v) {
        price +=
            exchange_between(totals, memberships[i].term, &memberships[i].adds, from, &NOBODY, to, false);
        if (price > limit)
            break;
    }
    return price;
}

double rc_totals_price_swap(rc_totals *totals, int32_t v, int32_t a, int32_t u, int32_t b, double limit) {
    const rc_class_index *index = totals->index;
    assert(u != v && a != b);
    const rc_membership *of_v = index->memberships + index->start[v],
                        *v_end = index->memberships + index->start[v + 1];
    const rc_membership *of_u = index->memberships + index->start[u],
                        *u_end = index->memberships + index->start[u + 1];
    double price = 0;
    limit += most_saved_between(totals, a, b);
    while ((of_v < v_end || of_u < u_end) && price <= limit) {
        int32_t v_term = of_v < v_end ? of_v->term : INT32_MAX,
                u_term = of_u < u_end ? of_u->term : INT32_MAX;
        const rc_contribution *there = v_term <= u_term ? &(of_v++)->adds : &NOBODY;
        const rc_contribution *back = u_term <= v_term ? &(of_u++)->adds : &NOBODY;
        totals->work += 4;
        if (there->amount != back->amount || there->kind_count || back->kind_count)
            price += exchange_between(totals, RC_MIN(v_term, u_term), there, a, back, b, false);
    }
    return price;
}

double rc_totals_saving(rc_totals *totals, int32_t v, int32_t color) {
    if (!rc_totals_rough_saving(totals, v))
        return 0;
    return totals->index->joining_may_gain ? INFINITY : -rc_totals_price_move(totals, v, color, -1, INFINITY);
}
