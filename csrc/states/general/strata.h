/* A stratum is a set of vertices that every rule on classes treats alike, such as the leaders of one section.
 * Two of them can swap without breaking any such rule, however tight. */
#ifndef RC_STRATA_H
#define RC_STRATA_H

#include "../../base/random.h"
#include "class_index.h"

typedef struct {
    int32_t *vertices;    /* stratum by stratum, with those of the same kinds next to each other */
    int32_t *first, *end; /* by vertex: the place of its stratum in that list */
    int32_t count;
} rc_strata;

rc_strata rc_strata_of(rc_arena *arena, const rc_class_index *index, int32_t n);

static inline int32_t rc_draw_from_stratum(const rc_strata *strata, rc_random *random, int32_t v) {
    return strata->vertices[strata->first[v] + rc_below(random, strata->end[v] - strata->first[v])];
}

#endif
