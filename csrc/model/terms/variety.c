/* A block's breach is the number of kinds that it holds, beyond the first. */
#include "../terms.h"

static double breach(const rc_class_term *term, int32_t block, const double *totals) {
    double present = 0;
    (void)block;
    for (int32_t slot = 1; slot < term->width; slot++)
        if (totals[slot] > 0)
            present++;
    return present - 1;
}

static double breach_after(const rc_class_term *term, const double *totals, double before,
                           const rc_contribution *joining, const rc_contribution *leaving) {
    double after = before;
    (void)term;
    for (int32_t i = 0; i < joining->kind_count; i++)
        if (joining->kinds[i].amount > 0 && totals[joining->kinds[i].slot] == 0)
            after++;
    for (int32_t i = 0; i < leaving->kind_count; i++) {
        rc_kind_amount kind = leaving->kinds[i];
        if (kind.amount > 0 && totals[kind.slot] == kind.amount && !rc_amount_of_kind(joining, kind.slot))
            after--;
    }
    return after;
}

/* Each kind is present somewhere, and a block has one for nothing. */
static double least_breach(rc_arena *scratch, const rc_class_term *term) {
    const double *totals = rc_grand_totals(scratch, term);
    return totals ? fmax(breach(term, 0, totals) + 1 - term->blocks.count, 0) : 0;
}

static double partial_floor(const rc_class_term *term, const rc_partial_totals *partial) {
    double sum = 0;
    for (int32_t block = 0; block < term->blocks.count; block++)
        sum += fmax(breach(term, block, partial->totals + (size_t)block * (size_t)term->width), 0);
    return sum;
}

const rc_class_shape RC_VARIETY = {.name = "variety",
                                   .breach = breach,
                                   .has_kinds = true,
                                   .breach_after = breach_after,
                                   .only_grows = true,
                                   .largest_fall = 1,
                                   .floor = least_breach,
                                   .partial_floor = partial_floor};
