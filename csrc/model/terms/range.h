/* Ranges are the commonest class terms, and limits on the sizes are one, so the search inlines their breach.
 */
#ifndef RC_RANGE_H
#define RC_RANGE_H

#include "../terms.h"

static inline bool rc_is_range(const rc_class_term *term) {
    return term->shape == &RC_RANGE;
}

static inline double rc_range_breach(const rc_class_term *term, int32_t block, double total) {
    int32_t i = term->range_count > 1 ? block : 0;
    double distance = RC_MAX(term->least[i] - total, total - term->most[i]);
    return distance > term->slack ? distance * distance : 0;
}

#endif
