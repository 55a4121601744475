/* Where one long run would be wasted, a population of solutions is bred by crossover and short runs. */
#ifndef RC_BREEDING_H
#define RC_BREEDING_H

#include "driver.h"
#include "population.h"

/* How to breed, for one kind of instance. Effort is the budget, in runs of the least useful length. */
typedef struct {
    double brevity; /* how many times shorter than usual a useful run is */
    double births;  /* for each root of the effort */
    double members; /* for each root of the births: diversity against generations */
    double spacing; /* between members at first, as a fraction of the vertices; it falls to 0 */
    bool scatters;  /* founders start from random colors */
    /* The best solution so far is a member from the first, or the founders would forget it. */
    bool keeps_best;
} rc_breeding;

typedef struct {
    rc_driver *driver;
    rc_breeding how;
    rc_population population;
    double whole, length; /* the budget at first, and of one run */
    int32_t born;
} rc_breeder;

/* Plans for all that is left of the run. */
void rc_breeder_open(rc_breeder *breeder, rc_driver *driver, rc_breeding how, double effort);
/* Breeds until only this much of the run is left. */
void rc_breed_until(rc_breeder *breeder, double left);
void rc_breeder_close(rc_breeder *breeder);

/* Spends the rest of a run after its trials: on breeding if the budget affords it, and otherwise on long runs
 * of the `best` option. `useful_work` is that of a run of the least useful length. */
void rc_breed_or_anneal(rc_driver *driver, rc_option *best, rc_breeding how, double useful_work);

#endif
