/* Among a few vertices, the most valuable set that has no conflict and whose total size is within limits. */
#ifndef RC_COMPATIBLE_H
#define RC_COMPATIBLE_H

#include <stdint.h>

enum { RC_MOST_COMPATIBLE = 64 }; /* vertices, so that a set of them is one word */

typedef struct {
    double size[RC_MOST_COMPATIBLE], value[RC_MOST_COMPATIBLE]; /* both above 0 */
    uint64_t conflicts[RC_MOST_COMPATIBLE];
    uint64_t first; /* decided before the others; those with many conflicts narrow the search most */
    double least, most;
    int64_t steps_left;
    /* The result. The value starts at 0, and stays there if no set is found. */
    uint64_t best;
    double best_value;
} rc_compatible_search;

void rc_find_compatible_set(rc_compatible_search *search, uint64_t candidates);

#endif
