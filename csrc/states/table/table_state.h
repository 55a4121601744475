/* The table as a state of the driver.
 *
 * Conflicts may be broken on the way, at a price. The lower it is, the more freely vertices move and the
 * better the result, so long as the run ends valid. Good prices differ tenfold between instances, so a recipe
 * says how many conflicts should be broken, and a controller finds the price that does it. */
#ifndef RC_TABLE_STATE_H
#define RC_TABLE_STATE_H

#include "table.h"

/* Its costs are an rc_landscape. */
extern const rc_state_kind RC_TABLE_STATE;

static inline rc_table *rc_table_of_state(rc_state *state) {
    return (rc_table *)state;
}

#endif
