/* Counts how often each pair of people has met, in time that follows the meetings or the pairs, and memory
 * that follows the plan. A plan is a row of groups for each round, and those with the group -1 meet nobody.
 */
#ifndef RC_MEETINGS_H
#define RC_MEETINGS_H

#include "../../base/arena.h"
#include "robust_coloring.h"

/* Scratch space. */
typedef struct {
    int32_t people, groups;
    int32_t *order, *place; /* each round's people, group by group, and where each of them stands there */
    uint8_t *bytes;         /* the plan, in blocks of people, where the groups are few */
    int32_t *ends, *times, *met;
} rc_meeting_counter;

rc_meeting_counter rc_meeting_counter_new(rc_arena *arena, int32_t people, int32_t groups, int32_t rounds);
/* Sets pairs[m], for m from 1 to `rounds`, to the number of pairs that meet m times, and pairs[0] to 0.
 * Pairs with the same `party`, unless that is -1, are left out. A person stands for `heads`, or for 1 if that
 * is null. Returns the work that it took. */
double rc_count_meetings(rc_meeting_counter *counter, int32_t rounds, const int32_t *plan,
                         const int32_t *party, const int32_t *heads, int64_t *pairs);
/* The same, with scratch space of its own. */
rc_error rc_count_meetings_once(int32_t people, int32_t groups, int32_t rounds, const int32_t *plan,
                                const int32_t *party, const int32_t *heads, int64_t *pairs);

#endif
