/* A shape is one formula for what a pair or a class pays. Each has a file in terms/ that fills in one of
 * these two structs, and a line in shapes.c. The rest of the core asks the shape, and never branches on it.
 *
 * Only the name and the cost are needed. Whatever else is left out has a safe default. */
#ifndef RC_SHAPES_H
#define RC_SHAPES_H

#include "arguments.h"
#include "instance.h"

#define RC_BOUND_ROUNDING 1e-13 /* of the terms of a difference; taken off, so that a bound errs downward */

typedef struct rc_pair_term rc_pair_term;
typedef struct rc_class_term rc_class_term;
typedef struct rc_problem rc_problem;

/* Throughout, a and b are the blocks of a pair's first and second vertex. */
typedef struct {
    const char *name;
    /* INFINITY breaks a rule. */
    double (*cost)(const rc_pair_term *term, double weight, int32_t a, int32_t b);
    /* The term has a table, and a pair's cost is its weight times what a weight of 1 costs. */
    bool has_table;
    /* Checks the weights, and sets the term's derived fields. By default weights are not negative, and the
     * term is a rule that costs nothing while it holds. */
    bool (*check)(rc_error_detail *detail, rc_pair_term *term);
    /* The least that a pair pays. By default 0, so a shape that can gain must give this. */
    double (*floor)(const rc_pair_term *term, double weight);
    /* How badly a rule is broken, in multiples of a quarter. It shows a search the way out. By default 1. */
    double (*severity)(const rc_pair_term *term, double weight, int32_t a, int32_t b);
    /* Whether renaming the colors leaves every cost as it is. By default it does not. */
    bool (*treats_colors_alike)(const rc_pair_term *term);
    /* Colors some of the vertices that are at -1, as a start for the search for any valid coloring. */
    void (*suggest_colors)(rc_arena *arena, const rc_problem *problem, const rc_pair_term *term,
                           int32_t *coloring);
} rc_pair_shape;

typedef struct {
    int32_t slot;
    double amount;
} rc_kind_amount;

/* All that one vertex adds to the totals of its block. */
typedef struct {
    double amount;               /* to the plain total */
    const rc_kind_amount *kinds; /* no slot comes twice */
    int32_t kind_count;
} rc_contribution;

static inline double rc_amount_of_kind(const rc_contribution *contribution, int32_t slot) {
    for (int32_t i = 0; i < contribution->kind_count; i++)
        if (contribution->kinds[i].slot == slot)
            return contribution->kinds[i].amount;
    return 0;
}

/* A class term under a partial coloring. */
typedef struct {
    double *totals; /* the term's `width` of them, for each block */
    double *rise;   /* by slot: the positive amounts that are not placed yet */
    double fall;    /* and the negative ones, as a positive number */
    /* For the term's slack, and for sums that are rounded in another order than the recount's. */
    double allowance;
} rc_partial_totals;

/* Each block pays the term's cost times its breach. A negative breach counts as 0. */
typedef struct {
    const char *name;
    double (*breach)(const rc_class_term *term, int32_t block, const double *totals);
    bool has_ranges, has_kinds;
    /* Needed with kinds: the breach once one vertex has joined and another left, given that it is `before`
     * now. Either contribution may be empty. */
    double (*breach_after)(const rc_class_term *term, const double *totals, double before,
                           const rc_contribution *joining, const rc_contribution *leaving);
    /* With no negative amounts and no breach while empty, a block never pays less for one more member. */
    bool only_grows;
    /* The most that the breach falls when one entry leaves; 0 if that is not known. */
    double largest_fall;
    /* How badly a rule is broken, where the mean amount is `unit`. By default the breach itself. */
    double (*severity)(double breach, double unit);
    /* The least sum of the breaches of any coloring, and of any completion of a partial one. By default 0. */
    double (*floor)(rc_arena *scratch, const rc_class_term *term);
    double (*partial_floor)(const rc_class_term *term, const rc_partial_totals *partial);
} rc_class_shape;

extern const rc_pair_shape RC_TABLE, RC_APART, RC_BEFORE;
extern const rc_class_shape RC_RANGE, RC_LONE, RC_OUTSIDERS, RC_VARIETY;

/* Null if there is none of that name. */
const rc_pair_shape *rc_pair_shape_named(const char *name);
const rc_class_shape *rc_class_shape_named(const char *name);

#endif
