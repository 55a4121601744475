/* A state for problems whose only costs are those of colors, where the vertices agree on which are cheap.
 * It gives the cheapest color to as many vertices as it can, the next to as many of the rest, and so on
 * (independent set extraction: Wu and Hao, 2012). Then it does so again, from some color onwards. */
#ifndef RC_EXTRACTION_H
#define RC_EXTRACTION_H

#include "../../anneal/replicas.h"
#include "../table/landscape.h"

/* Fills in the option, if extraction suits the landscape. Says whether it does. */
bool rc_open_extraction(rc_option *option, rc_arena *arena, const rc_landscape *landscape);

#endif
