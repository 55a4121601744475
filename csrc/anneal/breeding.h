/* Where one long run would be wasted, a population of colorings is bred by crossover and short runs. */
#ifndef RC_BREEDING_H
#define RC_BREEDING_H

#include "../states/table/landscape.h"
#include "driver.h"

/* How to breed, for one kind of instance. Effort is the budget, in runs of the least useful length. */
typedef struct {
    double brevity; /* how many times shorter than usual a useful run is */
    double births;  /* for each root of the effort */
    double members; /* for each root of the births: diversity against generations */
    double spacing; /* between members at first, as a fraction of the vertices; it falls to 0 */
    bool scatters;  /* founders start from random colors */
} rc_breeding;

/* Spends the rest of the run. The driver's options must all be tables of this landscape. */
void rc_breed(rc_driver *driver, const rc_landscape *landscape, const rc_breeding *how, double effort);

#endif
