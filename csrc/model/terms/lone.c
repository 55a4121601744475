/* A block's breach is 1 if its total is exactly 1. */
#include "../terms.h"

static double breach(const rc_class_term *term, int32_t block, const double *totals) {
    (void)term, (void)block;
    return *totals == 1 ? 1 : 0;
}

static double least_breach(rc_arena *scratch, const rc_class_term *term) {
    (void)scratch;
    return term->count == 1 ? breach(term, 0, term->amounts) : 0;
}

/* Nothing is certain until all are placed. Fractions may add up to exactly 1 in one order and not another. */
static double partial_floor(const rc_class_term *term, const rc_partial_totals *partial) {
    double sum = 0;
    if (partial->rise[0] || partial->fall || partial->allowance)
        return 0;
    for (int32_t block = 0; block < term->blocks.count; block++)
        sum += breach(term, block, partial->totals + block);
    return sum;
}

const rc_class_shape RC_LONE = {
    .name = "lone", .breach = breach, .floor = least_breach, .partial_floor = partial_floor};
