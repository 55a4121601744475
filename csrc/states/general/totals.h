/* The running totals of the class terms for one coloring, and what a move would do to them.
 *
 * Prices are in the objective's units. A broken rule counts as the price of rules, times its weight, times
 * how badly it is broken. Wherever a color is asked for, -1 is none: such a vertex is in no total. */
#ifndef RC_TOTALS_H
#define RC_TOTALS_H

#include "class_index.h"
#include "rules.h"

typedef struct {
    const rc_class_index *index;
    rc_rules *rules;
    double *cells;
    int32_t *labels; /* the block of each sparse cell */
    double cost;     /* of the terms that are not rules */
    double
        *by_color; /* that cost, where a block is one color. Sums drift, so it only serves to refuse moves */
    double in_every_color; /* what `by_color` leaves out: the cost of an empty block, in terms with sparse
                              cells */
    int32_t broken;        /* of those that are */
    double work;
} rc_totals;

void rc_totals_init(rc_totals *totals, rc_arena *arena, const rc_class_index *index, rc_rules *rules);
/* No vertex has a color afterwards. Call it before the first use, with no rule marked as broken. */
void rc_totals_clear(rc_totals *totals);
/* Moves v, and returns the price of that. */
double rc_totals_move(rc_totals *totals, int32_t v, int32_t from, int32_t to);
/* The price of that move. It may stop adding once it is sure to end above `limit`. */
double rc_totals_price_move(rc_totals *totals, int32_t v, int32_t from, int32_t to, double limit);
/* Likewise, of sending v from a to b, and u from b to a. */
double rc_totals_price_swap(rc_totals *totals, int32_t v, int32_t a, int32_t u, int32_t b, double limit);
/* The most that the terms can save if v leaves this color for any other; INFINITY if that is not known. */
double rc_totals_saving(rc_totals *totals, int32_t v, int32_t color);

/* A quicker and looser form of that. */
static inline double rc_totals_rough_saving(const rc_totals *totals, int32_t v) {
    return totals->broken ? INFINITY : RC_MIN(totals->index->largest_saving[v], totals->cost);
}

#endif
