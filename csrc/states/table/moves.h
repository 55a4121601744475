/* The annealer's three kinds of move: a vertex changes color, two swap colors, or a chain of conflicts flips.
 *
 * A move is accepted when its change is below a random limit. With a row of such limits drawn in advance, one
 * vector comparison tries eight moves at once, so the many that fail when it is cold cost almost nothing. */
#ifndef RC_MOVES_H
#define RC_MOVES_H

#include "../../base/random.h"
#include "../kempe.h"
#include "table.h"

typedef struct {
    rc_table table;
    rc_random random;
    bool strict; /* never breaks a conflict */
    int32_t *limits, *half_limits, limit_count;
    float *draws; /* the limits at temperature 1 */
    int32_t *hits;
    rc_kempe kempe;
    int32_t next_scan;
    bool tried_a_spare; /* empty color, in this pass */
} rc_mover;

void rc_mover_init(rc_mover *mover, rc_arena *arena, const rc_landscape *landscape, rc_random random,
                   bool is_first);
/* Also renews some of the draws, so call it often. */
void rc_set_temperature(rc_mover *mover, double temperature);
void rc_keep_if_best(rc_mover *mover);
/* Gives each vertex the other of colors a and b, which changes the energy by `change`. */
void rc_exchange(rc_mover *mover, const int32_t *vertices, int32_t count, int32_t a, int32_t b,
                 int64_t change);

/* Tries some of the moves of single vertices, going on from the last call. Returns their share of all. */
double rc_try_moves(rc_mover *mover);
/* Tries to exchange v's color with other vertices'. */
void rc_try_swaps(rc_mover *mover, int32_t v);
/* Tries to exchange v's color with `color` along the chain of conflicts from v. */
void rc_try_chain(rc_mover *mover, int32_t v, int32_t color);

static inline void rc_count_uphill(rc_mover *mover, int32_t v, int64_t change) {
    float share = (float)RC_MAX(change, 0) / (float)mover->table.state.temperature;
    mover->table.state.uphill += mover->table.landscape->importance[v] * RC_MIN(share, 1);
}

static inline const int32_t *rc_some_limits(rc_mover *mover) {
    return mover->limits + rc_below(&mover->random, RC_LIMIT_ROWS);
}

#endif
