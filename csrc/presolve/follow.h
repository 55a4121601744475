/* Where a rule ties two vertices one to one, the color of either settles that of the other. The second is
 * then a follower: it is left out, and its leader pays its costs. */
#ifndef RC_FOLLOW_H
#define RC_FOLLOW_H

#include "merge.h"

/* Merges each follower into its leader. `merged->group` stays null if there are none, or if the tables that
 * this takes would be too large. The result must be freed even after an error. */
rc_error rc_merge_followers(rc_merged *merged, const rc_problem *problem);

#endif
