/* Who is in which group in each round, with the counts and sums that price a move.
 *
 * Every cost is a sum over pairs and single people, so one question prices any move: what does this person
 * pay in that group? How often two people meet is read off their lists of groups, so memory follows the plan.
 */
#ifndef RC_SEATING_H
#define RC_SEATING_H

#include "../model/problem.h"
#include "rounds.h"

/* Faults are broken conflicts, pins and bans. The search may pass through them, but keeps no plan with one.
 */
typedef struct {
    double cost;
    int64_t faults;
} rc_bill;

typedef struct {
    const rc_rounds *job;
    const rc_problem *problem;
    int32_t n, groups, width;
    bool has_lists, has_places; /* whether any pair is listed, and whether it matters which group is which */
    int32_t *group;             /* a row of `width` for each person: the rounds, then the past */
    int32_t *next, *previous;   /* by seat: the members of a group form a list */
    int32_t *first, *heads;     /* by table */
    double *load, *sums;        /* by table, and by table and measure */
    int32_t *counts;            /* by table and category; null where that would be large */
    int32_t *meetings;          /* by pair, to save time on small rosters; otherwise null */
    rc_bill bill;               /* counted from the first plan */
    double work;
} rc_seating;

/* A seat is a person in a round, and a table is a group in a round. */
static inline size_t rc_seat(const rc_seating *seating, int32_t round, int32_t v) {
    return (size_t)round * (size_t)seating->n + (size_t)v;
}

static inline size_t rc_table_of(const rc_seating *seating, int32_t round, int32_t group) {
    return (size_t)round * (size_t)seating->groups + (size_t)group;
}

static inline int32_t rc_group_of(const rc_seating *seating, int32_t round, int32_t v) {
    return seating->group[(size_t)v * (size_t)seating->width + (size_t)round];
}

/* Seats everyone as the job's plan does, unless the arena fails. */
void rc_seating_open(rc_seating *seating, rc_arena *arena, const rc_problem *problem, const rc_rounds *job);
/* What changes if v goes to the group `to`, and `partner`, unless that is -1, comes from there to v's. */
rc_bill rc_seating_price(rc_seating *seating, int32_t round, int32_t v, int32_t to, int32_t partner);
/* Moves v, and leaves the bill to the caller. */
void rc_seating_put(rc_seating *seating, int32_t round, int32_t v, int32_t to);
/* Moves v, and adds the change to the bill. */
void rc_seating_move(rc_seating *seating, int32_t round, int32_t v, int32_t to);
void rc_seating_write(const rc_seating *seating, int32_t *plan);

#endif
