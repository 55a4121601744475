#include "totals.h"

#include "../../base/inline.h"

void rc_totals_init(rc_totals *totals, rc_arena *arena, const rc_class_index *index) {
    *totals = (rc_totals){.index = index, .rules = rc_rules_new(arena, index->rule_count)};
    totals->cells = RC_NEW(arena, double, index->cell_count);
    totals->labels = RC_NEW(arena, int32_t, index->cell_count);
}

void rc_totals_clear(rc_totals *totals) {
    const rc_class_index *index = totals->index;
    RC_ZERO(totals->cells, index->cell_count);
    rc_rules_clear(&totals->rules);
    totals->cost = index->empty_cost;
    totals->work += (double)index->cell_count;
    for (int32_t t = 0; index->joining_may_gain && t < index->term_count; t++) {
        const rc_indexed_term *indexed = &index->terms[t];
        const rc_class_term *term = &indexed->term;
        if (term->cost == INFINITY && term->shape == RC_RANGE && !indexed->sparse_cells)
            for (int32_t block = 0; block < term->blocks.count; block++)
                rc_mark_rule(&totals->rules, (rc_rule){indexed->first_rule + block, t, block},
                             rc_plain_breach(term, block, 0) > 0);
    }
}

/* A block that has no sparse cell takes over one that holds nothing. */
static int32_t sparse_place(rc_totals *totals, const rc_indexed_term *indexed, int32_t block) {
    int32_t *labels = totals->labels + indexed->first_cell, place = 0;
    for (int32_t i = 0; i < indexed->sparse_cells; i++)
        if (labels[i] == block)
            return i;
    while (totals->cells[indexed->first_cell + place] != 0)
        place++;
    labels[place] = block;
    return place;
}

static void add_kinds(double *cells, const rc_membership *member, double sign, double *present) {
    for (int32_t i = 0; member && i < member->kind_count; i++) {
        double *cell = cells + member->kinds[i].slot;
        *present -= *cell > 0;
        *present += (*cell += sign * member->kinds[i].amount) > 0;
    }
}

static double largest_of_its_kinds(const double *cells, const rc_membership *member) {
    double largest = 0;
    for (int32_t i = 0; member && i < member->kind_count; i++)
        largest = RC_MAX(largest, cells[member->kinds[i].slot]);
    return largest;
}

/* As rc_breach, from the summary: the total of the commonest kind, or the number of kinds present. */
static inline double breach_of_kinds(const rc_class_term *term, double total, double summary) {
    return RC_MAX(term->shape == RC_OUTSIDERS ? total - summary : summary - 1, 0);
}

/* Brings one member in and another out, and returns the new summary. */
static double exchange_kinds(rc_totals *totals, const rc_class_term *term, double *cells,
                             const rc_membership *in, const rc_membership *out) {
    double summary = cells[term->width], present = summary;
    bool may_fall = term->shape == RC_OUTSIDERS && summary > 0 && largest_of_its_kinds(cells, out) == summary;
    add_kinds(cells, out, -1, &present);
    add_kinds(cells, in, 1, &present);
    if (term->shape == RC_VARIETY)
        return present;
    double largest = largest_of_its_kinds(cells, in);
    if (!may_fall || largest >= summary)
        return RC_MAX(largest, summary);
    for (int32_t slot = 1; slot < term->width; slot++)
        largest = RC_MAX(largest, cells[slot]);
    totals->work += term->width;
    return largest;
}

/* A range that is missed by one usual amount is as bad as a conflict, and a near miss half as bad. */
static inline double severity(const rc_indexed_term *indexed, double breach) {
    return indexed->term.shape == RC_RANGE && breach ? 0.5 + 0.5 * sqrt(breach) / indexed->unit : breach;
}

/* The price of one member coming into a block and another going out of it. Either may be null. */
static RC_INLINE double exchange(rc_totals *totals, int32_t number, int32_t block, const rc_membership *in,
                                 const rc_membership *out, bool commits) {
    const rc_indexed_term *indexed = &totals->index->terms[number];
    const rc_class_term *term = &indexed->term;
    int32_t place = indexed->sparse_cells ? sparse_place(totals, indexed, block) : block;
    double *cells = totals->cells + indexed->first_cell + (int64_t)place * indexed->stride;
    double total = *cells + (in ? in->amount : 0) - (out ? out->amount : 0), before, after;
    if (term->shape == RC_VARIETY && !commits && !out && in && in->kind_count == 1) {
        double present = cells[term->width]; /* the commonest question, which needs no trial */
        before = breach_of_kinds(term, 0, present);
        after = breach_of_kinds(term, 0, present + (!cells[in->kinds->slot] && in->kinds->amount));
    } else if (term->kinds) {
        double summary = exchange_kinds(totals, term, cells, in, out), unused = 0;
        before = breach_of_kinds(term, *cells, cells[term->width]);
        after = breach_of_kinds(term, total, summary);
        if (commits) {
            cells[term->width] = summary;
        } else {
            add_kinds(cells, in, -1, &unused);
            add_kinds(cells, out, 1, &unused);
        }
    } else {
        before = rc_plain_breach(term, block, *cells);
        after = rc_plain_breach(term, block, total);
    }
    if (commits)
        *cells = total;
    if (before == after)
        return 0;
    if (term->cost < INFINITY) {
        totals->cost += commits ? term->cost * (after - before) : 0;
        return term->cost * (after - before);
    }
    rc_rule rule = {indexed->first_rule + place, number, block};
    if (commits)
        rc_mark_rule(&totals->rules, rule, after > 0);
    return totals->rule_price * rc_rule_weight(&totals->rules, rule.id) *
           (severity(indexed, after) - severity(indexed, before));
}

/* One member goes from color a to b, and another from b to a. */
static RC_INLINE double exchange_between(rc_totals *totals, int32_t number, const rc_membership *there,
                                         int32_t a, const rc_membership *back, int32_t b, bool commits) {
    rc_color_blocks blocks = totals->index->terms[number].term.blocks;
    int32_t from = a < 0 ? -1 : rc_block_of(blocks, a), to = b < 0 ? -1 : rc_block_of(blocks, b);
    totals->work += from == to ? 5 : 10 * ((from >= 0) + (to >= 0));
    if (from == to)
        return 0;
    double price = from < 0 ? 0 : exchange(totals, number, from, back, there, commits);
    return to < 0 ? price : price + exchange(totals, number, to, there, back, commits);
}

double rc_totals_move(rc_totals *totals, int32_t v, int32_t from, int32_t to) {
    const rc_class_index *index = totals->index;
    double price = 0;
    RC_EACH (i, *index, v)
        price += exchange_between(totals, index->memberships[i].term, &index->memberships[i], from, NULL, to,
                                  true);
    return price;
}

double rc_totals_price_move(rc_totals *totals, int32_t v, int32_t from, int32_t to, double limit) {
    const rc_class_index *index = totals->index;
    bool only_rises =
        (from < 0 && !index->joining_may_gain) || (!totals->cost && !totals->rules.broken_count);
    double price = 0;
    RC_EACH (i, *index, v) {
        price += exchange_between(totals, index->memberships[i].term, &index->memberships[i], from, NULL, to,
                                  false);
        if (only_rises && price > limit)
            break;
    }
    return price;
}

double rc_totals_price_swap(rc_totals *totals, int32_t v, int32_t a, int32_t u, int32_t b) {
    const rc_class_index *index = totals->index;
    const rc_membership *of_v = index->memberships + index->start[v],
                        *v_end = index->memberships + index->start[v + 1];
    const rc_membership *of_u = index->memberships + index->start[u],
                        *u_end = index->memberships + index->start[u + 1];
    double price = 0;
    while (of_v < v_end || of_u < u_end) {
        int32_t term = RC_MIN(of_v < v_end ? of_v->term : INT32_MAX, of_u < u_end ? of_u->term : INT32_MAX);
        const rc_membership *there = of_v < v_end && of_v->term == term ? of_v++ : NULL;
        const rc_membership *back = of_u < u_end && of_u->term == term ? of_u++ : NULL;
        totals->work += 4;
        if (!there || !back || there->amount != back->amount || there->kind_count || back->kind_count)
            price += exchange_between(totals, term, there, a, back, b, false);
    }
    return price;
}

double rc_totals_relief(rc_totals *totals, int32_t v, int32_t color) {
    double rough = rc_totals_rough_relief(totals, v);
    if (!rough)
        return 0;
    return totals->index->joining_may_gain ? INFINITY : -rc_totals_price_move(totals, v, color, -1, INFINITY);
}

int32_t rc_draw_peer(const rc_class_index *index, rc_random *random, int32_t v) {
    int32_t count = (int32_t)(index->start[v + 1] - index->start[v]);
    if (!count)
        return -1;
    const rc_membership *member = &index->memberships[index->start[v] + rc_below(random, count)];
    const rc_class_term *term = &index->terms[member->term].term;
    rc_peers peers = member->kind_count ? member->kinds[rc_below(random, member->kind_count)].peers
                                        : (rc_peers){term->vertices, (int32_t)RC_MIN(term->count, INT32_MAX)};
    return peers.vertices[rc_below(random, peers.count)];
}

int32_t rc_draw_companion(const rc_class_index *index, rc_random *random, int32_t v) {
    int32_t count = (int32_t)(index->start[v + 1] - index->start[v]), offset = rc_below(random, count);
    for (int32_t i = 0; i < RC_MIN(count, 2 * RC_SMALL_TERM); i++) {
        const rc_class_term *term =
            &index->terms[index->memberships[index->start[v] + (offset + i) % count].term].term;
        int32_t u = term->count <= RC_SMALL_TERM ? term->vertices[rc_below(random, (int32_t)term->count)] : v;
        if (u != v)
            return u;
    }
    return -1;
}
