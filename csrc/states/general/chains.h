/* Splits two classes into their Kempe chains, and costs each chain's trade of colors.
 *
 * A chain's conflicts in the other class are all in the chain, and stay as near as they were. Its other
 * conflicts have third colors, which do not move. So each chain's price is a sum over its own vertices, and
 * it still holds after other chains of the same two colors have traded. */
#ifndef RC_CHAINS_H
#define RC_CHAINS_H

#include "chain_table.h"

/* Fills the table's `chains` and `chained`, and returns the number of chains. */
int32_t rc_find_chains(rc_chain_table *table, int32_t first_color, int32_t second_color);

#endif
