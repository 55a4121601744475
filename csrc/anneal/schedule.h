/* The rule for accepting a move, and the one way to cool.
 *
 * Good temperatures differ a hundredfold between instances, so a recipe may name their effect instead: the
 * acceptance rate, which falls geometrically through a run. A controller finds the temperature that gives it.
 */
#ifndef RC_SCHEDULE_H
#define RC_SCHEDULE_H

#include "state.h"

/* A move is accepted if its change is below this many temperatures. Metropolis's rule would take every move
 * that changes nothing, and an ordered scan would then go round in circles; this takes most of them.
 * Barker's takes half, which saves work where such moves abound and mostly undo each other. */
static inline float rc_draw_limit(rc_random *random, bool barker) {
    double draw = rc_uniform(random);
    if (barker)
        return (float)log(1 / draw - 1);
    return (float)log(draw < RC_LEVEL_MOVES ? RC_LEVEL_MOVES / draw : (1 - draw) / (1 - RC_LEVEL_MOVES));
}

/* Starts a run of about `length` work. False if the recipe cannot start from this solution. */
bool rc_anneal_begin(rc_state *state, rc_recipe recipe, rc_setting setting, double length,
                     const int32_t *start);
/* Does `work`, which takes the schedule to `progress`. */
void rc_anneal_advance(rc_state *state, double work, double progress);
/* After a run: what the next one of its recipe should begin from. */
rc_setting rc_learned_setting(const rc_state *state);

#endif
