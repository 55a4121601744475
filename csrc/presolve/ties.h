/* What parts need to know of the pair terms and class terms: which vertices they tie together, and how they
 * are shared out once those vertices are in one part. */
#ifndef RC_TIES_H
#define RC_TIES_H

#include "../model/problem.h"

/* Links that connect the two ends of each pair, and all the vertices of each class term. A vertex that any
 * term names has one, if only to itself. */
rc_lists rc_ties_of(rc_arena *arena, const rc_problem *problem);

/* For each part, in the order of the terms. */
typedef struct {
    rc_lists pairs;   /* the item is a pair term, and the value is the place of one of its pairs */
    rc_lists classes; /* the item is a class term */
} rc_terms_by_part;

/* No tie may cross from one part to another. */
rc_terms_by_part rc_share_out_terms(rc_arena *arena, const rc_terms *terms, const int32_t *part_of,
                                    int32_t parts);
/* The terms of one part, with each vertex at its `position` there. */
rc_terms rc_terms_of_part(rc_arena *arena, const rc_terms *terms, const rc_terms_by_part *shares,
                          int32_t part, const int32_t *position);

#endif
