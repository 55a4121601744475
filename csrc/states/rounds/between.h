/* What the rounds of a plan pay together: for meeting again, for turns to sit out, and for leaving the start
 * of each round. All else is paid round by round, in the general state.
 *
 * How often two vertices meet is read off their lists of groups, so memory follows the plan. Throughout, the
 * group -1 is sitting out, and `members` are those of the groups of the round in question. */
#ifndef RC_BETWEEN_H
#define RC_BETWEEN_H

#include "../../base/members.h"
#include "rounds_recount.h"

typedef struct {
    const rc_rounds *job;
    rc_rounds_tally tally;
    rc_lists people;  /* of each vertex */
    bool has_parties; /* some vertex has several people, whose pasts may differ */
    int32_t n, width;
    /* A row of `width` for each vertex: its groups in the rounds, and then in the past unless there are
     * parties. Where it sits out, it has a negative number of its own. */
    int32_t *groups;
    int32_t *meetings; /* by pair, to save time on small rosters; otherwise null */
    double work;
} rc_between;

/* Null on failure. */
rc_between *rc_between_new(rc_arena *arena, const rc_problem *problem, const rc_rounds *job);
/* Takes up a plan, and returns its cost. */
double rc_between_load(rc_between *self, const int32_t *plan);
/* The price of v going from one group to another. */
double rc_between_change(rc_between *self, int32_t round, const rc_members *members, int32_t v, int32_t from,
                         int32_t to);
/* Makes that move, before `members` know of it, and returns its price. */
double rc_between_move(rc_between *self, int32_t round, const rc_members *members, int32_t v, int32_t from,
                       int32_t to);
/* What must be added to those prices if some members of groups a and b all change sides at once. */
double rc_between_among_movers(rc_between *self, int32_t round, const int32_t *movers, int32_t count,
                               int32_t a, int32_t b);
/* The group that v pays to leave, or -1. */
int32_t rc_home_in_round(const rc_between *self, int32_t round, int32_t v);

#endif
