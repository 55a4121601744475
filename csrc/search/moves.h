/* The annealer's three kinds of move, each accepted by Barker's rule.
 *
 * A move is accepted when its change is below a logistic draw. With a row of such draws made in advance,
 * one vector comparison tries eight moves at once, so the many that fail when it is cold cost almost nothing.
 * Metropolis would take every move that changes nothing, and an ordered scan would then
 * go round in circles. */
#ifndef RC_MOVES_H
#define RC_MOVES_H

#include "../base/random.h"
#include "table.h"

typedef struct {
    rc_table table;
    rc_random random;
    bool strict; /* never breaks a conflict */
    bool keeps;  /* off at first, or a run would count its start as its own result */
    double temperature;
    double uphill; /* accepted worsening moves, weighted by their size and their vertex's importance */
    int32_t *limits, *half_limits, limit_count;
    float *draws; /* logistic variates, at temperature 1 */
    int32_t *hits, *chain;
    uint64_t *unchained[2];
    bool *chained;
    int32_t *best; /* the best proper coloring seen */
    int64_t best_energy;
} rc_mover;

void rc_mover_init(rc_mover *mover, rc_arena *arena, const rc_landscape *landscape, rc_random random);
/* Also renews some of the draws, so call it often. */
void rc_set_temperature(rc_mover *mover, double temperature);
void rc_keep_if_best(rc_mover *mover);

/* Tries to move every vertex into `color`. */
void rc_try_moves(rc_mover *mover, int32_t color);
/* Tries to exchange v's color with every other vertex's. */
void rc_try_swaps(rc_mover *mover, int32_t v);
/* Tries to exchange v's color with `color` along the chain of conflicts from v. */
void rc_try_chain(rc_mover *mover, int32_t v, int32_t color);

#endif
