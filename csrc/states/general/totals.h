/* The running totals of the class terms for one coloring, and what a move would do to them.
 *
 * Prices are in the objective's units. A broken rule counts as `rule_price`, times its weight, times how
 * badly it is broken. Wherever a color is asked for, -1 is none: such a vertex is in no total. */
#ifndef RC_TOTALS_H
#define RC_TOTALS_H

#include "../../base/random.h"
#include "class_index.h"
#include "rules.h"

typedef struct {
    const rc_class_index *index;
    double *cells;
    int32_t *labels; /* the block of each sparse cell */
    rc_rules rules;  /* a is the term, and b the block */
    double cost;     /* of the terms that are not rules */
    double rule_price;
    double work;
} rc_totals;

void rc_totals_init(rc_totals *totals, rc_arena *arena, const rc_class_index *index);
/* No vertex has a color afterwards, and every rule weighs 1. Call it before the first use. */
void rc_totals_clear(rc_totals *totals);
/* Moves v, and returns the price of that. */
double rc_totals_move(rc_totals *totals, int32_t v, int32_t from, int32_t to);
/* The price of that move. If leaving v's class is already counted and joining never gains, it may stop adding
 * once it is above `limit`. */
double rc_totals_price_move(rc_totals *totals, int32_t v, int32_t from, int32_t to, double limit);
/* The price of sending v from a to b, and u from b to a. */
double rc_totals_price_swap(rc_totals *totals, int32_t v, int32_t a, int32_t u, int32_t b);
/* The most that the terms can gain if v leaves this color for any other; INFINITY if that is not known. */
double rc_totals_relief(rc_totals *totals, int32_t v, int32_t color);

/* A quicker and looser form of that. */
static inline double rc_totals_rough_relief(const rc_totals *totals, int32_t v) {
    return totals->rules.broken_count ? INFINITY : RC_MIN(totals->index->most_relief[v], totals->cost);
}

/* A vertex that one of v's terms treats as it does v, and of v's kind if the term has kinds; or -1. */
int32_t rc_draw_peer(const rc_class_index *index, rc_random *random, int32_t v);
/* A vertex that shares a small term with v, or -1. */
int32_t rc_draw_companion(const rc_class_index *index, rc_random *random, int32_t v);

#endif
