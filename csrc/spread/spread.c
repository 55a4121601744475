#include "spread.h"

rc_error rc_spread(rc_solver *solver, const rc_spread_costs *costs, const int32_t *start, int32_t *coloring,
                   rc_outcome *outcome) {
    (void)solver, (void)costs, (void)start, (void)coloring, (void)outcome;
    return RC_ERROR_UNSUPPORTED;
}
