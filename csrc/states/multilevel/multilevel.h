#ifndef RC_MULTILEVEL_H
#define RC_MULTILEVEL_H

#include "../../presolve/restate.h"

/* Where sparse wishes hold the classes together, single moves freeze into patches. So this spends the rest of
 * the run on breeding by multilevel cycles, if that beats the `plain` method in a trial. */
void rc_search_coarsened(rc_run *run, rc_method plain);

#endif
