/* The searches that the general state makes. */
#ifndef RC_GENERAL_SEARCH_H
#define RC_GENERAL_SEARCH_H

#include "../../model/run.h"

/* Spends the rest of a run that has a valid coloring. */
void rc_anneal_terms(rc_run *run, rc_arena *arena);
/* Offers the run a coloring that keeps the rules among its terms, or uses the run up. It begins at `start`,
 * which may be null or partial. */
void rc_satisfy_terms(rc_run *run, const int32_t *start);

#endif
