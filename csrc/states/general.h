/* The insides of the general state, which its moves and its controllers share. */
#ifndef RC_GENERAL_H
#define RC_GENERAL_H

#include "../anneal/state.h"
#include "placement.h"
#include "strata.h"
#include "totals.h"

typedef enum {
    RC_MOVE,            /* a vertex goes to another site */
    RC_RECOLOR,         /* it takes another color of its own site */
    RC_DISPLACE,        /* it goes to a site, where another vertex changes color to make room */
    RC_SWAP,            /* it changes places with any vertex */
    RC_SWAP_WITH_PEER,  /* or with one that a term treats alike */
    RC_SWAP_TO_JOIN,    /* or with a classmate of one that it is tied to */
    RC_SWAP_IN_STRATUM, /* or with one of its stratum */
    RC_SWAP_PAIRS,      /* it and a classmate that it is tied to change places with two others */
    RC_KEMPE_CHAIN,     /* all that repels it at another site comes the other way, and so on */
    RC_SWAP_SITES,      /* all the vertices of two sites change places */
    RC_MOVE_KINDS
} rc_move_kind;

enum { RC_MOST_MOVERS = 128, RC_DRAWS = 2048 };

typedef struct {
    rc_pair_index pairs;
    rc_class_index classes;
    rc_strata strata;
    int32_t *order; /* in which vertices get their first colors: the hardest first */
    double target;  /* an objective that ends the run */
} rc_general_costs;

typedef struct {
    int32_t vertex, site, color; /* where it is to go; the color is -1 until one is chosen */
} rc_step;

typedef struct {
    rc_state state;
    const rc_general_costs *costs;
    rc_random random;
    rc_placement placement;
    rc_totals totals;
    int32_t *color;
    double surcharge; /* the sum, over the vertices */
    double next_keeping;

    rc_step steps[RC_MOST_MOVERS]; /* of the move in hand */
    bool *is_moving;               /* by vertex, while a chain grows */
    uint64_t *unchained;           /* two rows of bits, likewise */
    float draws[2 * RC_DRAWS];     /* limits at temperature 1 */

    /* What the accepted moves did; the controllers clear these. */
    double effect;    /* the squares of their changes, in temperatures */
    double worsening; /* how many raised the cost and broke nothing */
} rc_general;

static inline int32_t rc_general_faults(const rc_general *self) {
    return self->placement.rules.broken_count + self->totals.rules.broken_count;
}

static inline double rc_general_cost(const rc_general *self) {
    return self->placement.cost + self->totals.cost + self->surcharge;
}

/* Gives v a color, whatever it costs. */
void rc_general_recolor(rc_general *self, int32_t v, int32_t color);
/* The cheapest color of a site for v, which is now in the totals of `from`. `price` gets what the color adds
 * to the price of the site. Returns -1 if that cannot be below `limit`. */
int32_t rc_cheapest_color_at(rc_general *self, int32_t v, int32_t from, int32_t site, double limit,
                             double *price);
void rc_general_keep_if_best(rc_general *self);
/* Tries one move of v: towards `site`, unless that is -1. Returns its change, or INFINITY if none was made.
 */
double rc_try_general_move(rc_general *self, rc_move_kind kind, int32_t v, int32_t site);

#endif
