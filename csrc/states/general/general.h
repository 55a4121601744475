/* The insides of the general state, which its moves and its controllers share. */
#ifndef RC_GENERAL_H
#define RC_GENERAL_H

#include "../../anneal/state.h"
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

#define RC_STRICT_PRICE 1e6 /* first temperatures: no move is worth breaking a rule at that */
enum { RC_WINDOWS = 50 };   /* parts of a run, after each of which the state takes stock */
enum { RC_MOST_MOVERS = 128, RC_DRAWS = 2048 };

typedef struct {
    rc_pair_index pairs;
    rc_class_index classes;
    rc_strata strata;
    const int32_t *order; /* in which vertices get their first colors: the hardest first */
    double target;        /* an objective that ends the run */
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

    int32_t next_vertex, next_site;
    double shares[RC_MOVE_KINDS], owed[RC_MOVE_KINDS];     /* of the work */
    double effects[RC_MOVE_KINDS], efforts[RC_MOVE_KINDS]; /* lately */
    double next_reweighing, raises;
    double window_began, window_tries;
    struct {
        double temperature, cost;
    } history[RC_WINDOWS]; /* at the end of each window */
    int32_t windows;
} rc_general;

static inline int32_t rc_general_faults(const rc_general *self) {
    return self->placement.rules.broken_count + self->totals.rules.broken_count;
}

static inline double rc_general_cost(const rc_general *self) {
    return self->placement.cost + self->totals.cost + self->surcharge;
}

static inline void rc_set_rule_price(rc_general *self, double price) {
    self->placement.rule_price = self->totals.rule_price = price;
}

/* ---- general_moves.c ---- */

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
/* Tries the move in `steps`, and returns the same. With `keeps_ranks`, a vertex takes the color that matches
 * the one that it had, as the same room does in another period. */
double rc_try_many(rc_general *self, int32_t count, bool keeps_ranks);

/* ---- general_chains.c ---- */

double rc_try_general_chain(rc_general *self, int32_t v, int32_t site);
double rc_try_swapping_sites(rc_general *self, int32_t a, int32_t b);

/* ---- general_rules.c ---- */

/* Aims a move at a broken rule. In a search for any valid coloring, the rule gets heavier if that fails. */
void rc_try_mending(rc_general *self, rc_move_kind kind);
/* Moves the price and the weights of the rules over `step` of the run. */
void rc_steer_rules(rc_general *self, double step);

/* ---- general_start.c ---- */

/* Vertices at -1 get their colors in the order of the costs. False if one may take no color at all. */
bool rc_general_load(rc_general *self, const int32_t *coloring);
const int32_t *rc_hardest_first(rc_arena *arena, const rc_general_costs *costs);

/* ---- general_temperatures.c ---- */

/* The first temperature lets a usual move pass, and the last stops even a small one. */
rc_setting rc_measure_setting(rc_general *self);
/* At the end of a window: notes in `settled` what it showed. */
void rc_learn_temperatures(rc_general *self);

#endif
