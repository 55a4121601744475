/* A problem's class terms, listed by vertex. The limits on the sizes are one more of them here.
 * It never changes, so threads share it. */
#ifndef RC_CLASS_INDEX_H
#define RC_CLASS_INDEX_H

#include "../../model/run.h"

enum { RC_SMALL_TERM = 12 }; /* members: few enough that each matters to each */

typedef struct {
    rc_class_term term;
    double range[2]; /* the term points here if it has but one, to save a read far away */
    /* A block has `stride` cells: the term's totals and, with kinds, a summary of them. A term with few
     * members among many blocks has only `sparse_cells`, each labeled with the block that it stands for. */
    int64_t first_cell;
    int32_t stride, sparse_cells;
    int32_t first_rule; /* a rule has an id for each block, or for each sparse cell */
    double unit;        /* the mean amount */
} rc_indexed_term;

/* Vertices that a term treats alike: all its members, or those of one kind. */
typedef struct {
    const int32_t *vertices;
    int32_t count;
} rc_peers;

typedef struct {
    int32_t slot;
    double amount;
    rc_peers peers;
} rc_held_kind;

/* All that one vertex adds to one term. */
typedef struct {
    int32_t term, kind_count;
    double amount; /* to the plain total. Rounded to a grid, so that running sums never drift */
    const rc_held_kind *kinds;
} rc_membership;

typedef struct {
    rc_indexed_term *terms;
    int32_t term_count;
    int64_t *start; /* v has memberships start[v] .. start[v + 1] - 1, in the order of the terms */
    rc_membership *memberships;
    int64_t cell_count, rule_count;
    double
        *most_relief; /* by vertex: what its move can save in the terms that are not rules; may be infinite */
    double slowness;  /* of reading a term, beside one that is in the cache */
    bool has_blocks;
    bool has_attraction;   /* some vertices cancel out in a total, and so do best together */
    double empty_cost;     /* while no vertex has a color */
    bool joining_may_gain; /* a block can pay less for taking a vertex in */
} rc_class_index;

/* With `rules_only`, terms with a finite cost are left out. */
void rc_class_index_init(rc_class_index *index, rc_arena *arena, const rc_problem *problem, bool rules_only);

#endif
