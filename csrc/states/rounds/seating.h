/* Who is in which group in each round, and what a move would cost.
 *
 * Each round has its own totals for the class terms. How often two vertices meet is read off their lists of
 * groups, so memory follows the plan. Those who sit out are in one more group, the bench, which has no
 * limits, no terms and no meetings. */
#ifndef RC_SEATING_H
#define RC_SEATING_H

#include "../general/pair_index.h"
#include "rounds.h"
#include "../general/totals.h"

/* All that the threads share. */
typedef struct {
    const rc_problem *problem;
    const rc_rounds *job;
    rc_pair_index pairs;
    rc_class_index classes;
    rc_lists people;      /* of each vertex */
    bool has_parties;     /* some vertex has several people, whose pasts may differ */
    bool has_places;      /* it matters to some vertex which group it is in */
    const int32_t *first; /* a plan, and what it pays for its repeats */
    double first_repeats;
    double recount_work;
    double target; /* an objective that ends the run */
} rc_rounds_costs;

/* Faults are broken rules. The search may pass through them, but keeps no plan with one. */
typedef struct {
    double cost;
    int64_t faults;
} rc_bill;

typedef struct {
    const rc_rounds_costs *costs;
    int32_t n, rounds, bench, width;
    /* A row of `width` for each vertex: the rounds, and then the past unless there are parties. Where it sits
     * out, it has a negative number of its own. */
    int32_t *group;
    int32_t *next, *previous; /* by seat: the members of a group form a list */
    int32_t *first, *heads;   /* by table */
    double *load;             /* by table */
    rc_totals *totals;        /* by round */
    int32_t *meetings;        /* by pair, to save time on small rosters; otherwise null */
    rc_bill bill, terms_bill; /* the second is the sum of the totals, and the first is all the rest */
    double rule_price;
    double work;
} rc_seating;

/* A seat is a vertex in a round, and a table is a group in a round. */
static inline size_t rc_seat(const rc_seating *seating, int32_t round, int32_t v) {
    return (size_t)round * (size_t)seating->n + (size_t)v;
}

static inline size_t rc_table_of(const rc_seating *seating, int32_t round, int32_t group) {
    return (size_t)round * ((size_t)seating->bench + 1) + (size_t)group;
}

static inline int32_t rc_group_of(const rc_seating *seating, int32_t round, int32_t v) {
    int32_t group = seating->group[(size_t)v * (size_t)seating->width + (size_t)round];
    return group < 0 ? seating->bench : group;
}

static inline double rc_seating_cost(const rc_seating *seating) {
    return seating->bill.cost + seating->terms_bill.cost;
}

static inline bool rc_seating_is_valid(const rc_seating *seating) {
    return !seating->bill.faults && !seating->terms_bill.faults;
}

/* Seats everyone as the first plan does, unless the arena fails. */
void rc_seating_open(rc_seating *seating, rc_arena *arena, const rc_rounds_costs *costs);
/* The price of v going to the group `to` and of `partner`, unless that is -1, coming from there to v's.
 * `change` gets what that does to the bill. */
double rc_seating_price(rc_seating *seating, int32_t round, int32_t v, int32_t to, int32_t partner,
                        rc_bill *change);
/* Moves v, and returns the price of that for the class terms alone. The bill is left to the caller. */
double rc_seating_put(rc_seating *seating, int32_t round, int32_t v, int32_t to);
/* Moves v, adds the change to the bill, and returns the whole price. */
double rc_seating_move(rc_seating *seating, int32_t round, int32_t v, int32_t to);
void rc_seating_write(const rc_seating *seating, int32_t *plan);

#endif
