/* The few ways to anneal a table that are worth trying, and which of them suit a landscape. */
#ifndef RC_RECIPES_H
#define RC_RECIPES_H

#include "../../anneal/replicas.h"
#include "landscape.h"

/* Where each recipe stands in the list. With many conflicts, they differ in how many they break. */
enum { RC_LOOSE, RC_FIRM, RC_PROPER };
/* With a matrix and few conflicts, two move single vertices from different heats, and one swaps. */
enum { RC_COOL, RC_HOT, RC_SWAPPING };

/* Returns how many there are. The first is the best guess where there is no time for trials. */
int32_t rc_list_table_options(const rc_landscape *landscape, bool counts_faults, rc_option *options);

#endif
