/* The insides of the general state, which its moves and its controllers share. */
#ifndef RC_GENERAL_H
#define RC_GENERAL_H

#include "../../anneal/state.h"
#include "../kempe.h"
#include "../rounds/between.h"
#include "general_state.h"
#include "placement.h"
#include "totals.h"

typedef enum {
    RC_MOVE,             /* a vertex goes to another site */
    RC_RECOLOR,          /* it takes another color of its own site */
    RC_DISPLACE,         /* it goes to a site, where another vertex changes color to make room */
    RC_SWAP,             /* it changes places with any vertex */
    RC_SWAP_TO_JOIN,     /* or with a classmate of one that it is tied to */
    RC_SWAP_IN_STRATUM,  /* or with one of its stratum */
    RC_SWAP_FOR_SEVERAL, /* or with smaller ones that make up its size */
    RC_SWAP_PAIRS,       /* it and a classmate that it is tied to change places with two others */
    RC_SWAP_STRAYS,      /* one that has left its home changes places again, or one that is tied to it does */
    RC_KEMPE_CHAINS,     /* each chain of its site and another changes sides */
    RC_SWAP_SITES,       /* all the vertices of two sites change places */
    RC_SWAP_THROUGHOUT,  /* it changes places with another vertex in every round */
    RC_SWAP_TURNS,       /* two who sit out of different rounds trade their turns */
    RC_MOVE_KINDS
} rc_move_kind;

#define RC_STRICT_PRICE 1e6 /* first temperatures: no move is worth breaking a rule at that */
enum { RC_MOST_MOVERS = 128, RC_DRAWS = 2048 };

/* One coloring with all its running costs. Only a plan of groups has more than one. */
typedef struct {
    int32_t number;
    int32_t *color; /* -1 for a vertex that has none yet, or that sits out */
    rc_rules rules;
    rc_placement placement;
    rc_totals totals;
    rc_kempe kempe;
    double extra_cost; /* of the vertices' colors, beyond that of their sites */
    int32_t last_absent;
} rc_round;

typedef struct {
    rc_state state;
    const rc_general_costs *costs;
    rc_random random;
    int32_t *colors;          /* of all the rounds, one after another */
    rc_round *rounds, *round; /* moves are made in `round` */
    rc_between *between;      /* what the rounds pay together; null if there is only a coloring */
    rc_charge elsewhere;      /* that, with the costs and the broken rules of the other rounds */
    double guidance;          /* now */

    int32_t movers[RC_MOST_MOVERS], new_colors[RC_MOST_MOVERS]; /* of the move in hand */
    float draws[2 * RC_DRAWS];                                  /* limits at temperature 1 */
    int32_t next_vertex, next_site;

    double effect; /* the squares of the accepted moves' prices, in temperatures */
    double shares[RC_MOVE_KINDS], owed[RC_MOVE_KINDS];     /* of the work */
    double effects[RC_MOVE_KINDS], efforts[RC_MOVE_KINDS]; /* lately */
    double raises;                                         /* since the weights last decayed */
    double next_sharing;                                   /* the progress at which the shares change again */
} rc_general;

static inline rc_charge rc_round_charge(const rc_round *round) {
    return (rc_charge){round->placement.cost + round->totals.cost + round->extra_cost,
                       round->rules.broken_count};
}

/* The objective, and the number of broken rules. */
static inline rc_charge rc_general_charge(const rc_general *self) {
    rc_charge own = rc_round_charge(self->round);
    return (rc_charge){own.cost + self->elsewhere.cost, own.faults + self->elsewhere.faults};
}

static inline void rc_select_round(rc_general *self, int32_t number) {
    if (number == self->round->number)
        return;
    rc_charge whole = rc_general_charge(self), own = rc_round_charge(&self->rounds[number]);
    self->rounds[number].rules.price = self->round->rules.price;
    self->round = &self->rounds[number];
    self->elsewhere = (rc_charge){whole.cost - own.cost, whole.faults - own.faults};
}

/* A move passes if its price is below this. */
static inline double rc_general_limit(rc_general *self) {
    return self->state.temperature * self->draws[rc_below(&self->random, 2 * RC_DRAWS)];
}

static inline double rc_extra_cost(const rc_general *self, int32_t v, int32_t color) {
    const rc_pair_index *pairs = &self->costs->pairs;
    if (!pairs->extra_costs || color < 0)
        return 0;
    return pairs->extra_costs[(size_t)v * (size_t)pairs->problem->colors + (size_t)color];
}

/* The price of v going to a site alone, for all but the class terms and the extra cost of its color. */
static inline double rc_price_of_step(rc_general *self, int32_t v, int32_t site) {
    rc_placement *placement = &self->round->placement;
    int32_t own = placement->site[v];
    double price = self->costs->pairs.is_empty
                       ? 0
                       : rc_site_price(placement, v, site) - rc_site_price(placement, v, own);
    if (self->between)
        price += rc_between_change(self->between, self->round->number, &placement->members, v, own, site);
    if (self->guidance) {
        const float *reduced = self->costs->reduced_costs + rc_cell(placement, v, 0);
        price += self->guidance * (reduced[site] - reduced[own]);
    }
    return price;
}

/* ---- trades.c. Whatever tries a move returns its price, or INFINITY if it was not made. ---- */

/* Gives v a color that is not barred to it, whatever that costs. Returns the price for the class terms. */
double rc_general_recolor(rc_general *self, int32_t v, int32_t color);
/* The cheapest color of a site for v, which is now in the totals of `from`. `price` gets what the color adds
 * to the price of the site. Returns -1 if that cannot be below `limit`. */
int32_t rc_cheapest_color_at(rc_general *self, int32_t v, int32_t from, int32_t site, double limit,
                             double *price);
/* Counts a move that has been made, and keeps the coloring if it is the best. Returns the price. */
double rc_note_move(rc_general *self, double price, rc_charge before);
void rc_general_keep_if_best(rc_general *self);
/* v takes this color, or with -1 the cheapest of the site. `price` is that of the step to the site. */
double rc_try_alone(rc_general *self, int32_t v, int32_t site, int32_t color, double price, double limit);
/* Each of the first `count` movers is at one of two sites, and goes to the other. */
typedef struct {
    int32_t count, a, b;
    bool keeps_ranks; /* each takes the color that matches its own, as the same room does in another period */
    bool is_whole_chains; /* no mover is bound to a vertex that stays at either site */
} rc_trade;
double rc_try_trade(rc_general *self, rc_trade trade);
/* v goes to u's site, and both take the cheapest colors there. */
double rc_try_displacing(rc_general *self, int32_t v, int32_t u);

/* ---- proposals.c ---- */

bool rc_move_applies(const rc_general *self, rc_move_kind kind);
/* Tries one move of v: towards `site`, unless that is -1. */
double rc_try_general_move(rc_general *self, rc_move_kind kind, int32_t v, int32_t site);

/* ---- across_rounds.c ---- */

double rc_try_swap_throughout(rc_general *self, int32_t v, int32_t u);
double rc_try_swapping_turns(rc_general *self);
/* Each vertex that sits out of the round in turn, or -1 if none is soon found. */
int32_t rc_next_absent(rc_general *self, rc_round *round);

/* ---- mending.c ---- */

/* Aims a move at a broken rule. In a search for any valid coloring, the rule gets heavier if that fails. */
void rc_try_mending(rc_general *self, rc_move_kind kind);
void rc_general_reweigh(rc_state *state, rc_reweighing how);

/* ---- start.c ---- */

/* Vertices at -1 or in a barred color get the cheapest, the hardest first. False if one may take none. */
bool rc_general_load(rc_general *self, const int32_t *solution);
const int32_t *rc_hardest_first(rc_arena *arena, const rc_general_costs *costs);
/* From a sample of moves: the first temperature lets a large one pass, and the last stops even a small one.
 */
rc_setting rc_measure_setting(rc_general *self);

#endif
