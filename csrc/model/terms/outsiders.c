/* A block's breach is its plain total, less that of its commonest kind. */
#include "../../base/sorting.h"
#include "../terms.h"

static double breach(const rc_class_term *term, int32_t block, const double *totals) {
    double commonest = 0;
    (void)block;
    for (int32_t slot = 1; slot < term->width; slot++)
        commonest = RC_MAX(commonest, totals[slot]);
    return *totals - commonest;
}

static double breach_after(const rc_class_term *term, const double *totals, double before,
                           const rc_contribution *joining, const rc_contribution *leaving) {
    double commonest = *totals - before;
    bool may_fall = false;
    for (int32_t i = 0; i < leaving->kind_count; i++)
        may_fall |= totals[leaving->kinds[i].slot] == commonest;
    if (may_fall)
        commonest = 0;
    for (int32_t i = 0; i < joining->kind_count; i++) {
        rc_kind_amount kind = joining->kinds[i];
        commonest = fmax(commonest, totals[kind.slot] + kind.amount - rc_amount_of_kind(leaving, kind.slot));
    }
    for (int32_t slot = 1; may_fall && slot < term->width; slot++)
        if (totals[slot] > commonest)
            commonest = fmax(commonest, totals[slot] - rc_amount_of_kind(leaving, slot));
    return *totals + joining->amount - leaving->amount - commonest;
}

/* The commonest kinds of all blocks together have no more holders than the largest kinds, one for each. */
static double least_breach(rc_arena *scratch, const rc_class_term *term) {
    double magnitude = 0, *totals = rc_grand_totals(scratch, term);
    if (!totals)
        return 0;
    for (int32_t slot = 0; slot < term->width; slot++)
        magnitude += totals[slot];
    int32_t kinds = term->width - 1, left_out = RC_MAX(kinds - term->blocks.count, 0);
    double outsiders = totals[0] - (term->slack ? magnitude * (double)term->count * 0x1p-52 : 0);
    rc_partition_smallest(totals + 1, kinds, left_out);
    for (int32_t kind = left_out; kind < kinds; kind++)
        outsiders -= totals[kind + 1];
    return fmax(outsiders, 0);
}

static double partial_floor(const rc_class_term *term, const rc_partial_totals *partial) {
    double sum = 0;
    for (int32_t block = 0; block < term->blocks.count; block++) {
        const double *totals = partial->totals + (size_t)block * (size_t)term->width;
        double commonest = 0;
        for (int32_t slot = 1; slot < term->width; slot++)
            commonest = RC_MAX(commonest, totals[slot] + partial->rise[slot]);
        sum += RC_MAX(*totals - commonest - partial->allowance, 0);
    }
    return sum;
}

const rc_class_shape RC_OUTSIDERS = {.name = "outsiders",
                                     .breach = breach,
                                     .has_kinds = true,
                                     .breach_after = breach_after,
                                     .floor = least_breach,
                                     .partial_floor = partial_floor};
