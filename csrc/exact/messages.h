/* A lower bound for relations and color costs, by message passing (TRW-S: Kolmogorov, 2006).
 *
 * Each linked pair sends its two vertices a cost for each color, and takes the same off its own table, so
 * that no coloring's total changes. The cheapest entries of all the parts then add up to a bound, whatever
 * the messages are. Good ones come from a soft minimum that is slowly cooled, since the plain one gets stuck.
 */
#ifndef RC_MESSAGES_H
#define RC_MESSAGES_H

#include "../states/general/pair_index.h"

/* Spends at most `length` on the run's clock. Returns a bound on what the links and the sites of the index
 * cost, or -INFINITY if it has no time or the messages gain nothing.
 *
 * `reduced_costs` may be null. It gets, for n x stride cells, how much each site would add to the bound. */
double rc_pass_messages(rc_run *run, const rc_pair_index *index, double length, float *reduced_costs);
/* The same for the run's relations and color costs under its conflicts, in this share of what is left. */
double rc_bound_by_messages(rc_run *run, double share);

#endif
