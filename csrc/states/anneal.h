/* One annealing run on a table, which can be advanced in pieces.
 *
 * Conflicts may be broken on the way, at a price. The lower it is, the more freely vertices move and the
 * better the result, so long as the run ends valid. Good prices differ tenfold between instances, so a recipe
 * says how many conflicts should be broken, and a controller finds the price that does it. The temperature is
 * found likewise. */
#ifndef RC_ANNEAL_H
#define RC_ANNEAL_H

#include "mend.h"
#include "moves.h"
#include "recipes.h"

/* In the landscape's integer units. */
typedef struct {
    double temperature, conflict_weight;
} rc_setting;

typedef struct {
    rc_mover mover;
    rc_mender mender;
    rc_recipe recipe;
    rc_setting settled; /* what the controllers found at the start, for the next run to begin from */
    double progress;    /* 0 to 1 */
    double recent_energy;
    bool mending, was_stuck; /* now, and at any time in this run */
    double last_proper, weight_before_mending;
    double steered_progress, steered_work, broken_sum, ticks; /* since the conflict weight last changed */
    double next_reweighing, work_before_reweighing, swaps_owed, chains_owed;
    int32_t next_vertex;
} rc_annealer;

void rc_annealer_init(rc_annealer *annealer, rc_arena *arena, const rc_landscape *landscape,
                      rc_random *random, bool is_first);
/* False if the coloring is improper under a recipe that breaks nothing. */
bool rc_anneal_begin(rc_annealer *annealer, rc_recipe recipe, rc_setting setting, const int32_t *coloring);
/* Does `work`, which takes the schedule to `progress`. The result is in mover.best. */
void rc_anneal_advance(rc_annealer *annealer, double work, double progress);
/* Goes on from where another is. */
void rc_anneal_follow(rc_annealer *annealer, const rc_annealer *leader);

#endif
