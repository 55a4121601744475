/* A start for rules of order. Repairs see one pair at a time, and cannot straighten a long sequence. */
#ifndef RC_ORDER_H
#define RC_ORDER_H

#include "../model/run.h"

/* Colors each vertex that has no color yet and must come before or after another. It goes half way between
 * its earliest and its latest block, which keeps the order wherever the blocks are enough. */
void rc_color_in_order(rc_run *run, int32_t *coloring);

#endif
