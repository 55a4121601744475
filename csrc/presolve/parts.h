/* Splits a sparse problem into parts that can be solved apart.
 *
 * A vertex with fewer neighbors than there are colors always has a color that costs nothing, and with no
 * negative penalty and no term it can do no better. Taking such vertices away, again and again, leaves a
 * core, whose connected components are the parts. Terms connect vertices too, and limits on the sizes connect
 * them all. */
#ifndef RC_PARTS_H
#define RC_PARTS_H

#include "../model/solver.h"
#include "ties.h"

typedef struct {
    const rc_problem *problem;
    bool conflicts_only;
    int32_t *peeled, peeled_count;
    int32_t *core, *part_start, part_count; /* part i is core[part_start[i] .. part_start[i + 1] - 1] */
    int32_t *position;                      /* in its part; -1 if peeled */
    int32_t *taken_by;                      /* by color */
    rc_lists ties;                          /* unset without terms */
    rc_lists links[3];                      /* the conflicts, and the penalties and ties if they count */
    int32_t link_kinds;
    rc_terms_by_part terms;
} rc_parts;

/* With `conflicts_only` penalties are no link. A problem that cannot be split is one part. */
void rc_parts_init(rc_parts *parts, rc_arena *arena, const rc_problem *problem, bool conflicts_only);
/* A part as a problem of its own, in `instance` and the arena; it has no penalties if `conflicts_only`. */
rc_problem rc_extract_part(const rc_parts *parts, int32_t part, rc_arena *arena, rc_instance *instance);
/* Gives the peeled vertices free colors, the core having its own. */
void rc_color_peeled(const rc_parts *parts, int32_t *coloring);

static inline int32_t rc_part_size(const rc_parts *parts, int32_t part) {
    return parts->part_start[part + 1] - parts->part_start[part];
}

#endif
