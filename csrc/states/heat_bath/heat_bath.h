/* Heat-bath passes as a state of the driver. They read each vertex's neighbors afresh and keep nothing of
 * size n x c, so they do all the searching on the largest instances. */
#ifndef RC_HEATBATH_H
#define RC_HEATBATH_H

#include "../../anneal/driver.h"

/* Makes the heat bath the driver's first option. */
void rc_plan_heat_bath(rc_driver *driver);

#endif
