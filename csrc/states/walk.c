#include "walk.h"

/* Plans of up to this many seats are copied at every record. Larger ones set too many, and wait for a pause.
 */
#define COPIED_AT_ONCE 2000
/* How far into a group's list a partner is sought. The lists keep changing order, so a short way will do. */
#define DEEPEST 16

void rc_walk_open(rc_walk *walk, rc_arena *arena, const rc_problem *problem, const rc_rounds *job) {
    rc_seating_open(&walk->seating, arena, problem, job);
    walk->steps = RC_NEW(arena, rc_walk_step, (size_t)problem->n + 2 * (size_t)job->rounds);
    walk->best = RC_NEW(arena, int32_t, rc_seat(&walk->seating, job->rounds, 0));
}

static bool accepts(rc_walk *walk, rc_bill change, double temperature) {
    double rise = change.cost + walk->fault_price * (double)change.faults;
    return rise <= 0 || (rise < 20 * temperature && rise < -temperature * log(rc_uniform(&walk->random)));
}

/* Whether a group keeps within its limits when its load changes by this much. */
static bool holds(const rc_seating *seating, int32_t round, int32_t group, double change) {
    const rc_problem *problem = seating->problem;
    double load = seating->load[rc_table_of(seating, round, group)] + change;
    return load <= problem->capacity[group] && (!problem->minimum || load >= problem->minimum[group]);
}

static bool both_hold(const rc_seating *seating, int32_t round, int32_t from, int32_t to, double moved) {
    return holds(seating, round, from, -moved) && holds(seating, round, to, moved);
}

/* One of the group's members, leaving out the `newest`; -1 if there is none. */
static int32_t some_member(rc_walk *walk, int32_t round, int32_t group, int32_t newest) {
    rc_seating *seating = &walk->seating;
    size_t table = rc_table_of(seating, round, group);
    int32_t choices = seating->heads[table] - newest, v = seating->first[table];
    if (choices <= 0)
        return -1;
    int32_t depth = newest + rc_below(&walk->random, RC_MIN(choices, DEEPEST));
    seating->work += 10 + 2.0 * depth;
    while (depth--)
        v = seating->next[rc_seat(seating, round, v)];
    return v;
}

/* ---- Moves of several people are made step by step, and taken back if they are refused. ---- */

static void step(rc_walk *walk, int32_t round, int32_t v, int32_t to) {
    walk->steps[walk->step_count++] = (rc_walk_step){round, v, rc_group_of(&walk->seating, round, v)};
    rc_seating_move(&walk->seating, round, v, to);
}

static void settle(rc_walk *walk, rc_bill before, bool allowed, double temperature) {
    rc_seating *seating = &walk->seating;
    rc_bill change = {seating->bill.cost - before.cost, seating->bill.faults - before.faults};
    if (!allowed || !accepts(walk, change, temperature)) {
        for (size_t i = walk->step_count; i--;)
            rc_seating_put(seating, walk->steps[i].round, walk->steps[i].person, walk->steps[i].from);
        seating->bill = before;
    }
    walk->step_count = 0;
}

static void step_party(rc_walk *walk, int32_t round, int32_t v, int32_t to) {
    for (; rc_group_of(&walk->seating, round, v) != to; v = walk->seating.job->mates[v])
        step(walk, round, v, to);
}

/* The party of v goes to another group, and parties come back from there until the sizes are right. */
static void try_parties(rc_walk *walk, int32_t round, int32_t v, int32_t to, bool exchange) {
    rc_seating *seating = &walk->seating;
    rc_bill before = seating->bill;
    int32_t from = rc_group_of(seating, round, v);
    step_party(walk, round, v, to);
    int32_t arrived = (int32_t)walk->step_count;
    const double *load = &seating->load[rc_table_of(seating, round, to)];
    double load_before = *load;
    for (int32_t i = 0; i < arrived; i++)
        load_before -= seating->problem->size[walk->steps[i].person];
    while ((exchange || !both_hold(seating, round, from, to, 0)) && *load > load_before) {
        int32_t partner = some_member(walk, round, to, arrived);
        if (partner < 0)
            break;
        step_party(walk, round, partner, from);
    }
    settle(walk, before, both_hold(seating, round, from, to, 0), walk->temperature);
}

/* Two groups change places in one round. */
static void try_groups(rc_walk *walk, int32_t round, int32_t one, int32_t other) {
    rc_seating *seating = &walk->seating;
    rc_bill before = seating->bill;
    size_t table = rc_table_of(seating, round, one), other_table = rc_table_of(seating, round, other);
    int32_t staying = seating->heads[other_table], arrived = seating->heads[table];
    if (one == other || staying + arrived > 4 * DEEPEST)
        return;
    while (seating->first[table] >= 0)
        step(walk, round, seating->first[table], other);
    while (staying--)
        step(walk, round, some_member(walk, round, other, arrived), one);
    settle(walk, before, both_hold(seating, round, one, other, 0),
           fmax(walk->temperature, walk->plan_temperature));
}

/* Two people change places in every round. Only plans without parties or unequal sizes come here. */
static void try_people(rc_walk *walk, int32_t u, int32_t v) {
    rc_seating *seating = &walk->seating;
    rc_bill before = seating->bill;
    for (int32_t round = 0; round < seating->job->rounds; round++) {
        int32_t group = rc_group_of(seating, round, u);
        step(walk, round, u, rc_group_of(seating, round, v));
        step(walk, round, v, group);
    }
    settle(walk, before, true, walk->plan_temperature);
}

/* A group that v has a reason to join, or -1. Among many groups, chance alone would seldom offer it. */
static int32_t wanted_group(rc_walk *walk, int32_t round, int32_t v) {
    const rc_seating *seating = &walk->seating;
    const rc_problem *problem = seating->problem;
    const rc_lists *penalties = &problem->instance->penalties;
    int32_t here = rc_group_of(seating, round, v), listed = rc_length(penalties, v);
    int32_t home = seating->job->homes ? seating->job->homes[rc_seat(seating, round, v)] : -1;
    if (problem->pin && problem->pin[v] >= 0)
        return problem->pin[v];
    if (home >= 0 && home != here)
        return home;
    if (!listed)
        return -1;
    int64_t e = penalties->start[v] + rc_below(&walk->random, listed);
    return penalties->value[e] < 0 ? rc_group_of(seating, round, penalties->item[e]) : -1;
}

static void try_one(rc_walk *walk, int32_t round, int32_t v, int32_t partner, uint64_t dice) {
    rc_seating *seating = &walk->seating;
    const int32_t *mates = seating->job->mates;
    const double *size = seating->problem->size;
    int32_t from = rc_group_of(seating, round, v), to = rc_group_of(seating, round, partner);
    int32_t wanted = dice % 4 == 0 ? wanted_group(walk, round, v) : -1;
    bool alone = dice / 4 % 4 == 0;
    if (wanted >= 0 && wanted != from)
        partner = some_member(walk, round, to = wanted, 0);
    else if (dice / 16 % 16 == 0) /* an empty group has no member to be found by */
        partner = some_member(walk, round, to = rc_below(&walk->random, seating->groups), 0);
    if (to == from)
        return;
    if (partner < 0 || (alone && both_hold(seating, round, from, to, size[v])))
        partner = -1;
    double moved = size[v] - (partner >= 0 ? size[partner] : 0);
    if (mates[v] != v || (moved > 0 && !both_hold(seating, round, from, to, moved))) {
        try_parties(walk, round, v, to, !alone);
        return;
    }
    if ((partner >= 0 && mates[partner] != partner) ||
        (moved < 0 && !both_hold(seating, round, from, to, moved)))
        return;
    rc_bill change = rc_seating_price(seating, round, v, to, partner);
    if (!accepts(walk, change, walk->temperature))
        return;
    rc_seating_put(seating, round, v, to);
    if (partner >= 0)
        rc_seating_put(seating, round, partner, from);
    seating->bill.cost += change.cost;
    seating->bill.faults += change.faults;
}

static void try_a_move(rc_walk *walk) {
    rc_seating *seating = &walk->seating;
    rc_random *random = &walk->random;
    int32_t round = rc_below(random, seating->job->rounds);
    int32_t u = rc_below(random, seating->n), v = rc_below(random, seating->n);
    uint64_t dice = rc_bits(random), kind = dice >> 58; /* one of 64 */
    seating->work += 25;
    if (kind < (walk->stays_whole ? 32u : 2u) && seating->has_places)
        try_groups(walk, round, rc_group_of(seating, round, u), rc_below(random, seating->groups));
    else if (walk->stays_whole || (kind < 4 && walk->plan_temperature > 0))
        try_people(walk, u, v);
    else
        try_one(walk, round, u, v, dice);
}

static void keep_if_best(rc_walk *walk) {
    rc_seating *seating = &walk->seating;
    if (seating->bill.faults || seating->bill.cost >= walk->best_cost)
        return;
    rc_seating_write(seating, walk->best);
    walk->best_cost = seating->bill.cost;
    seating->work += (double)rc_seat(seating, seating->job->rounds, 0);
}

void rc_walk_on(rc_walk *walk, double work) {
    rc_seating *seating = &walk->seating;
    size_t seats = rc_seat(seating, seating->job->rounds, 0), n = (size_t)seating->n;
    for (seating->work = 0; walk->origin && walk->seats_copied < seats; walk->seats_copied++) {
        size_t seat = walk->seats_copied;
        if (++seating->work >= work)
            return;
        rc_seating_move(seating, (int32_t)(seat / n), (int32_t)(seat % n), walk->origin[seat]);
    }
    walk->origin = NULL;
    keep_if_best(walk);
    while (seating->work < work && walk->best_cost > walk->target) {
        try_a_move(walk);
        if (seats <= COPIED_AT_ONCE || seating->bill.cost <= walk->target)
            keep_if_best(walk);
    }
    keep_if_best(walk);
}
