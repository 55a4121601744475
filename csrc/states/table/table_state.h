/* The table as a state of the driver. */
#ifndef RC_TABLE_STATE_H
#define RC_TABLE_STATE_H

#include "../../anneal/state.h"

/* Its costs are an rc_landscape. */
extern const rc_state_kind RC_TABLE_STATE;

#endif
