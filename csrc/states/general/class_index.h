/* A problem's class terms, listed by vertex. The limits on the sizes are one more of them here.
 * It never changes, so threads share it. */
#ifndef RC_CLASS_INDEX_H
#define RC_CLASS_INDEX_H

#include "../../base/random.h"
#include "../../model/problem.h"

typedef struct {
    rc_class_term term;
    double range[2]; /* the term points here if it has but one, to save a read far away */
    /* A block has `stride` cells: the term's totals and, with kinds, their breach. A term with few members
     * among many blocks has only `sparse_cells`, each labeled with the block that it stands for. */
    int64_t first_cell;
    int32_t stride, sparse_cells;
    int32_t first_rule; /* a rule has an id for each block, or for each sparse cell */
    double unit;        /* the mean amount */
    rc_lists by_slot;   /* with kinds: the entries that add to each total */
} rc_indexed_term;

typedef struct {
    int32_t term;
    rc_contribution adds; /* its amounts are rounded to a grid, so that running sums never drift */
} rc_membership;

typedef struct {
    rc_indexed_term *terms;
    int32_t term_count, colors;
    int64_t *start; /* v has memberships start[v] .. start[v + 1] - 1, in the order of the terms */
    rc_membership *memberships;
    int64_t cell_count, rule_count;
    double *largest_saving; /* by vertex: of its move, in the terms that are not rules; may be infinite */
    double slowness;        /* of reading a term, beside one that is in the cache */
    bool has_blocks;
    bool has_attraction;   /* some vertices cancel out in a small term, and so do best together */
    bool joining_may_gain; /* a block can pay less for taking a vertex in */
} rc_class_index;

/* With `rules_only`, terms with a finite cost are left out. Rules get their ids from `first_rule` on. */
void rc_class_index_init(rc_class_index *index, rc_arena *arena, const rc_problem *problem, bool rules_only,
                         int64_t first_rule);

/* A vertex that one of v's terms treats as it does v, and of v's kind if the term has kinds; or -1. */
int32_t rc_draw_peer(const rc_class_index *index, rc_random *random, int32_t v);
/* A vertex that shares a small term with v, or -1. */
int32_t rc_draw_companion(const rc_class_index *index, rc_random *random, int32_t v);

/* Any member of a term that has some. */
static inline int32_t rc_draw_member(const rc_class_term *term, rc_random *random) {
    return term->vertices[rc_below(random, (int32_t)RC_MIN(term->count, INT32_MAX))];
}

#endif
