/* Changes what a table charges for broken conflicts, as anneal/prices.h asks. */
#ifndef RC_WEIGHTS_H
#define RC_WEIGHTS_H

#include "table.h"

/* Shifts the weight of every conflict, at a cost of rc_base_weight_work. */
void rc_table_set_base_weight(rc_table *table, double weight);
/* The same, and conflicts lose what they had gained. */
void rc_table_level_weights(rc_table *table, double weight);
double rc_base_weight_work(const rc_table *table);
/* The state is a table. */
void rc_table_reweigh(rc_state *state, rc_reweighing how);

#endif
