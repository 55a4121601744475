#ifndef RC_COLORABLE_H
#define RC_COLORABLE_H

#include "../model/run.h"

/* Offers the run a valid coloring. If it returns with none and the run has not stopped, there is none. */
void rc_decide_colorable(rc_run *run);

#endif
