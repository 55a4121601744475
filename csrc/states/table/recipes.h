#ifndef RC_RECIPES_H
#define RC_RECIPES_H

#include "landscape.h"

/* Spends the rest of the run. It returns early once the best coloring pays so little that the landscape's
 * integers blur what is left. */
void rc_anneal_tables(rc_run *run, rc_arena *arena, const rc_landscape *landscape);

#endif
