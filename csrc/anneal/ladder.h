/* A ladder of temperatures says how a run cools: it spends as long between any two neighboring rungs.
 *
 * Costs of very different sizes settle at very different temperatures, with nothing to gain in between. So
 * each run learns a ladder for the next. It crowds the rungs where the cost fell most and moves passed least,
 * much as cooling at constant thermodynamic speed does (Salamon et al., 1988). */
#ifndef RC_LADDER_H
#define RC_LADDER_H

#include <stdint.h>

enum { RC_RUNGS = 33, RC_WINDOWS = 50 };

typedef struct {
    double rungs[RC_RUNGS]; /* logarithms, falling */
} rc_ladder;

/* What a run has shown so far, in equal parts of it. It starts as all zeros. */
typedef struct {
    struct {
        double log_temperature, cost, ticks, uphill, visits; /* sums */
    } windows[RC_WINDOWS];
} rc_cooling_record;

rc_ladder rc_even_ladder(double first_temperature, double last_temperature);
/* `progress` is from 0 to 1. */
double rc_ladder_temperature(const rc_ladder *ladder, double progress);
/* Notes one tick of a run. */
void rc_record_cooling(rc_cooling_record *record, double progress, double temperature, double cost,
                       double uphill, double visits);
/* Improves the ladder that the recorded run cooled by. */
void rc_learn_ladder(rc_ladder *ladder, const rc_cooling_record *record, double vertices);

#endif
