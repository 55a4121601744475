/* The few ways to anneal that are worth trying, and which of them suit a landscape. */
#ifndef RC_RECIPES_H
#define RC_RECIPES_H

#include "landscape.h"

typedef struct {
    double broken; /* conflicts broken at the start, a vertex; 0 never breaks one */
    double spill;  /* the share of the time that a class is outside its limits, at the start; 0 for never */
    double repricing; /* how many temperatures the price of a class may move by in a run: more stirs more */
    double swaps;     /* vertices whose swaps are tried in a pass, for each color */
    double chains;    /* chains tried a vertex a pass */
    double hot, cold; /* agitation at the start and the end: worsening moves accepted a vertex a pass */
} rc_recipe;

/* With conflicts, recipes differ in how many they break. */
enum { RC_LOOSE, RC_FIRM, RC_PROPER, RC_MOST_RECIPES };
/* Without, two move single vertices from different heats, and one swaps. */
enum { RC_COOL, RC_HOT, RC_SWAPPING };

/* Returns how many there are. The first is the best guess where there is no time for trials. */
int32_t rc_list_recipes(const rc_landscape *landscape, bool counts_faults,
                        rc_recipe recipes[RC_MOST_RECIPES]);

#endif
