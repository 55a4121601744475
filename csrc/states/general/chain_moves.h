/* The moves: chains of two colors trade those colors, which can never break a conflict.
 *
 * A visit to two colors tries each of their chains once, and then all at once, which swaps the two classes.
 * Drawing a vertex instead would spend most of the time on the one large chain, which seldom moves. */
#ifndef RC_CHAIN_MOVES_H
#define RC_CHAIN_MOVES_H

#include "chain_table.h"

/* Visits random pairs of colors for about this much work. */
void rc_trade(rc_chain_table *table, double work);
/* Writes the sizes of some trades' changes to the pairs, other than 0, and returns how many. */
int32_t rc_sample_trades(rc_chain_table *table, double *changes, int32_t most, double work);

#endif
