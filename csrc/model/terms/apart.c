/* The rule that a pair's two blocks differ by its weight or more. */
#include <stdlib.h>

#include "../terms.h"

/* For each step short of the distance. More guides a search better, but spreads small faults about. */
#define SEVERITY_A_STEP 0.25

static double cost(const rc_pair_term *term, double distance, int32_t a, int32_t b) {
    (void)term;
    return abs(a - b) >= distance ? 0 : INFINITY;
}

static bool check(rc_error_detail *detail, rc_pair_term *term) {
    return !term->weights || rc_check_numbers(detail, "distances", term->weights, term->count, RC_AMOUNTS);
}

static double severity(const rc_pair_term *term, double distance, int32_t a, int32_t b) {
    double steps_short = fmin(ceil(distance), term->blocks.count) - abs(a - b);
    return 1 + SEVERITY_A_STEP * (steps_short - 1);
}

const rc_pair_shape RC_APART = {.name = "apart", .cost = cost, .check = check, .severity = severity};
