/* Changes what a table charges for broken conflicts. One that stays broken gets dearer by itself until
 * something gives way, so all the others can stay cheap. */
#ifndef RC_WEIGHTS_H
#define RC_WEIGHTS_H

#include "table.h"

/* Shifts the weight of every conflict, at a cost of rc_base_weight_work. */
void rc_table_set_base_weight(rc_table *table, double weight);
/* The same, and conflicts lose what they had gained. */
void rc_table_level_weights(rc_table *table, double weight);
double rc_base_weight_work(const rc_table *table);
/* Makes broken conflicts heavier by `step` plus `growth` of their weight; the others lose `decay` of what
 * they had gained. */
void rc_table_reweigh(rc_table *table, double step, double growth, double decay);

#endif
