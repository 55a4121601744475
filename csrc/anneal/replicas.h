/* An annealer for each thread. They work in rounds of a few milliseconds and are read only between rounds,
 * which needs no locks, lets a work budget repeat, and leaves a moment to answer Ctrl-C. */
#ifndef RC_CREW_H
#define RC_CREW_H

#include "../model/run.h"
#include "../states/anneal.h"

typedef struct {
    rc_annealer annealer;
    /* Set before rc_crew_anneal. */
    rc_recipe recipe;
    rc_setting setting;
    int32_t *start;
    /* The objective of annealer.mover.best afterwards; infinite if it never was proper. */
    double objective;
    bool begun, failed;
    double work, progress;
    int64_t offered_energy;
    char apart[64]; /* keeps the next thread's data off this cache line */
} rc_hand;

typedef struct {
    rc_run *run;
    rc_hand *hands;
    int32_t size;
    int64_t best_energy; /* of all that were offered */
    double next_offer;
    double pace; /* of rc_run_now, a unit of work */
} rc_crew;

void rc_crew_init(rc_crew *crew, rc_arena *arena, rc_run *run, const rc_landscape *landscape);
/* Anneals for `length` on the run's clock, and offers the run what is found.
 * With `together`, hands that fall behind take over the leader's coloring, and make one better run. */
void rc_crew_anneal(rc_crew *crew, double length, bool together);

#endif
