/* The recount of the terms, and what they say of themselves. */
#include "terms.h"

rc_term_tally rc_term_tally_new(rc_arena *arena, const rc_terms *terms) {
    size_t blocks = 0, totals = 0;
    if (!terms->class_count)
        return (rc_term_tally){0};
    for (const rc_class_term *term = terms->classes; term < terms->classes + terms->class_count; term++) {
        blocks = RC_MAX(blocks, (size_t)term->blocks.count);
        totals = RC_MAX(totals, (size_t)term->blocks.count * (size_t)term->width);
    }
    rc_term_tally tally;
    tally.totals = RC_NEW(arena, double, totals);
    tally.touched = RC_NEW(arena, int32_t, blocks);
    tally.is_touched = RC_NEW(arena, bool, blocks);
    return tally;
}

double *rc_grand_totals(rc_arena *arena, const rc_class_term *term) {
    double *totals = RC_NEW(arena, double, term->width);
    for (int64_t i = 0; totals && i < term->count; i++)
        totals[rc_slot_of(term, i)] += term->amounts[i];
    return totals;
}

static double pair_term_cost(const rc_pair_term *term, const int32_t *coloring) {
    double sum = 0;
    for (int64_t i = 0; i < term->count; i++) {
        int32_t a = coloring[term->pairs[2 * i]], b = coloring[term->pairs[2 * i + 1]];
        if (a < 0 || b < 0)
            continue;
        double cost =
            rc_pair_cost(term, term->weights[i], rc_block_of(term->blocks, a), rc_block_of(term->blocks, b));
        RC_DEBUG_ASSERT(cost >= rc_least_pair_cost(term, i));
        sum += cost;
    }
    return sum;
}

/* A small term among many blocks touches few of them, and the others all have the same breach. */
static double class_term_cost(const rc_class_term *term, rc_term_tally *tally, const int32_t *coloring) {
    size_t width = (size_t)term->width;
    int32_t touched = 0;
    double breach = 0, breach_if_empty = rc_breach(term, 0, tally->totals);
    for (int32_t block = 0; term->range_count > 1 && block < term->blocks.count; block++)
        tally->is_touched[tally->touched[touched++] = block] = true;
    for (int64_t i = 0; i < term->count; i++) {
        if (coloring[term->vertices[i]] < 0)
            continue;
        int32_t block = rc_block_of(term->blocks, coloring[term->vertices[i]]);
        if (!tally->is_touched[block])
            tally->is_touched[tally->touched[touched++] = block] = true;
        tally->totals[(size_t)block * width + (size_t)rc_slot_of(term, i)] += term->amounts[i];
    }
    for (int32_t i = 0; i < touched; i++) {
        double *totals = tally->totals + (size_t)tally->touched[i] * width;
        breach += rc_breach(term, tally->touched[i], totals);
        tally->is_touched[tally->touched[i]] = false;
        RC_ZERO(totals, width);
    }
    breach += (term->blocks.count - touched) * breach_if_empty;
    return breach ? term->cost * breach : 0;
}

double rc_terms_cost(const rc_terms *terms, rc_term_tally *tally, const int32_t *coloring) {
    double cost = 0;
    for (int32_t i = 0; i < terms->pair_count && cost < INFINITY; i++)
        cost += pair_term_cost(&terms->pairs[i], coloring);
    for (int32_t i = 0; i < terms->class_count && cost < INFINITY; i++)
        cost += class_term_cost(&terms->classes[i], tally, coloring);
    return cost;
}

double rc_terms_floor(const rc_terms *terms) {
    double floor = 0;
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int64_t i = 0; i < terms->pairs[t].count; i++)
            floor += fmin(rc_least_pair_cost(&terms->pairs[t], i), 0);
    return floor;
}

double rc_terms_entries(const rc_terms *terms) {
    double entries = 0;
    for (int32_t i = 0; i < terms->pair_count; i++)
        entries += 2.0 * (double)terms->pairs[i].count;
    for (int32_t i = 0; i < terms->class_count; i++)
        entries += (double)terms->classes[i].count + terms->classes[i].range_count;
    return entries;
}

bool rc_terms_have_rules(const rc_terms *terms) {
    for (int32_t i = 0; i < terms->pair_count; i++)
        if (terms->pairs[i].has_rules)
            return true;
    for (int32_t i = 0; i < terms->class_count; i++)
        if (terms->classes[i].cost == INFINITY)
            return true;
    return false;
}

static bool has_one_range(const rc_class_term *term) {
    for (int32_t i = 1; i < term->range_count; i++)
        if (term->least[i] != term->least[0] || term->most[i] != term->most[0])
            return false;
    return true;
}

bool rc_terms_tell_colors_apart(const rc_terms *terms) {
    for (const rc_pair_term *term = terms->pairs; term < terms->pairs + terms->pair_count; term++)
        if (!term->shape->treats_colors_alike || !term->shape->treats_colors_alike(term))
            return true;
    for (int32_t i = 0; i < terms->class_count; i++)
        if (terms->classes[i].blocks.of || !has_one_range(&terms->classes[i]))
            return true;
    return false;
}
