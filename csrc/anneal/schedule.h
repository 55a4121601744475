/* What every annealer here shares: the rule for accepting a move, and the way to cool.
 *
 * Good temperatures differ a hundredfold between instances, so a schedule names their effect instead. That is
 * the agitation: how many worsening moves a vertex accepts in a pass. It falls geometrically through a run.
 */
#ifndef RC_SCHEDULE_H
#define RC_SCHEDULE_H

#include <math.h>
#include <stdbool.h>

#include "../base/random.h"

#define RC_SETTLING 0.08 /* the part of a run that the controllers get to find their level */
#define RC_QUENCH 0.95   /* from here on the temperature just falls */

/* A move is accepted if its change is below this many temperatures. Metropolis's rule would take every move
 * that changes nothing, and an ordered scan would then go round in circles; this takes `LEVEL` of them.
 * Barker's takes half, which saves work where such moves abound and mostly undo each other. */
static inline float rc_draw_limit(rc_random *random, bool barker) {
    const double LEVEL = 0.9;
    double draw = rc_uniform(random);
    return (float)log(barker ? 1 / draw - 1 : draw < LEVEL ? LEVEL / draw : (1 - draw) / (1 - LEVEL));
}

/* The factor for the temperature, after `step` of a run that had this agitation and is now at `progress`. */
static inline double rc_cooling(double hot, double cold, double progress, double step, double agitation,
                                bool may_quench) {
    const double GAIN = 35; /* e-folds a run: following the schedule against noise */
    const double QUENCH_E_FOLDS = 4;
    if (progress > RC_QUENCH && may_quench)
        return exp(-QUENCH_E_FOLDS * step / (1 - RC_QUENCH));
    double wanted = hot * pow(cold / hot, progress / RC_QUENCH);
    double gain = fmin(0.15, GAIN * step * (progress < RC_SETTLING ? 4 : 1));
    return exp(gain * fmax(1 - agitation / wanted, -2));
}

#endif
