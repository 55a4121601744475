/* What the complete searches need to know of the classes that they fill. */
#ifndef RC_CLASSES_H
#define RC_CLASSES_H

#include "../model/problem.h"

/* Whether classes that hold `used` could all reach their minimums, with vertices of total size `unplaced`
 * still to come. Rounding can only turn a no into a yes, and not once every vertex is placed. */
static inline bool rc_can_fill(const rc_problem *problem, const double *used, double unplaced) {
    double missing = 0;
    for (int32_t color = 0; problem->minimum && color < problem->colors; color++)
        missing += RC_MAX(problem->minimum[color] - used[color], 0);
    return missing <= unplaced * (1 + 1e-9);
}

#endif
