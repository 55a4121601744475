#include "seating.h"

/* Up to here a table of meetings stays in the cache, and is quicker than comparing lists of groups. */
#define MOST_TABULATED 400

static int32_t *groups_of(const rc_seating *seating, int32_t v) {
    return seating->group + (size_t)v * (size_t)seating->width;
}

static int32_t color_of(const rc_seating *seating, int32_t group) {
    return group == seating->bench ? -1 : group;
}

static int32_t compare_groups(const rc_seating *seating, int32_t u, int32_t v) {
    const int32_t *one = groups_of(seating, u), *other = groups_of(seating, v);
    int32_t same = 0;
    for (size_t r = 0; r < (size_t)seating->width; r++)
        same += one[r] == other[r];
    return same;
}

/* ---- Prices. ---- */

/* What the people of two vertices pay for meeting once more, after `times` in the rounds themselves. */
static double price_of_parties(rc_seating *seating, int32_t u, int32_t v, int32_t times) {
    const rc_rounds *job = seating->costs->job;
    const rc_lists *people = &seating->costs->people;
    double pairs = (double)rc_length(people, u) * rc_length(people, v), cost = 0;
    if (!job->past_rounds)
        return pairs * job->prices[times];
    RC_EACH (one, *people, u)
        RC_EACH (other, *people, v) {
            const int32_t *past = job->past;
            int32_t before = 0;
            for (int32_t r = 0; r < job->past_rounds; r++, past += job->people)
                before +=
                    past[people->item[one]] >= 0 && past[people->item[one]] == past[people->item[other]];
            cost += job->prices[times + before];
        }
    seating->work += 2 * pairs * job->past_rounds;
    return cost;
}

/* What v pays for meeting the members of a group again. `inside` is 1 if v is one of them. */
static double repeat_cost(rc_seating *seating, int32_t round, int32_t group, int32_t v, int32_t absent,
                          int32_t inside) {
    const int32_t *next = seating->next + rc_seat(seating, round, 0);
    const int32_t *row = seating->meetings ? seating->meetings + v * seating->n : NULL;
    const double *prices = seating->costs->job->prices;
    size_t table = rc_table_of(seating, round, group);
    bool has_parties = seating->costs->has_parties;
    double cost = 0;
    if (group == seating->bench || seating->rounds + seating->costs->job->past_rounds == 1)
        return 0;
    for (int32_t w = seating->first[table]; w >= 0; w = next[w])
        if (w != v && w != absent) {
            int32_t times = (row ? row[w] : compare_groups(seating, v, w)) - inside;
            cost += has_parties ? price_of_parties(seating, v, w, times) : prices[times];
        }
    seating->work += seating->heads[table] * (row ? 2.5 : 8 + 0.3 * seating->width);
    return cost;
}

/* What v pays for sitting out of this round, beside its other turns. */
static double turn_cost(rc_seating *seating, int32_t round, int32_t v) {
    const rc_rounds *job = seating->costs->job;
    const int32_t *group = groups_of(seating, v);
    int32_t turns = 0,
            beside = (round && group[round - 1] < 0) + (round + 1 < job->rounds && group[round + 1] < 0);
    double cost = 0;
    for (int32_t r = 0; r < job->rounds; r++)
        turns += group[r] < 0 && r != round;
    RC_EACH (e, seating->costs->people, v) {
        int32_t person = seating->costs->people.item[e];
        cost += job->turn_price * (turns + job->turns[person]) +
                job->in_a_row_price * (beside + (!round && job->rested[person]));
    }
    seating->work += 5 + 0.5 * job->rounds;
    return cost;
}

/* What v pays for the group itself; INFINITY if it may not be there. */
static double place_cost(rc_seating *seating, int32_t round, int32_t group, int32_t v, double *for_moving) {
    const rc_rounds_costs *costs = seating->costs;
    const rc_problem *problem = costs->problem;
    for (int64_t e = costs->people.start[v]; costs->job->move_costs && e < costs->people.start[v + 1]; e++) {
        int32_t person = costs->people.item[e];
        int32_t home = costs->job->homes[(size_t)round * (size_t)costs->job->people + (size_t)person];
        *for_moving += home >= 0 && home != color_of(seating, group) ? costs->job->move_costs[person] : 0;
    }
    seating->work += 5 + (problem->color_costs.start ? rc_length(&problem->color_costs, v) : 0);
    if (group == seating->bench)
        return problem->pin && problem->pin[v] >= 0 ? INFINITY : 0;
    return rc_vertex_cost(&costs->pairs, v, group);
}

static inline void add_to_bill(rc_bill *bill, int32_t sign, double cost) {
    bill->faults += sign * (cost == INFINITY);
    bill->cost += cost < INFINITY ? sign * cost : 0;
}

/* What v's own place and its listed pairs add, once `absent` has left the group for `vacated`. */
static void charge_place(rc_seating *seating, rc_bill *bill, int32_t sign, int32_t round, int32_t group,
                         int32_t v, int32_t absent, int32_t vacated) {
    const rc_pair_index *pairs = &seating->costs->pairs;
    if (seating->costs->has_places) {
        double for_moving = 0;
        add_to_bill(bill, sign, place_cost(seating, round, group, v, &for_moving));
        bill->cost += sign * for_moving;
    }
    if (group == seating->bench) {
        bill->cost += sign * turn_cost(seating, round, v);
        return;
    }
    RC_EACH (e, *pairs, v) {
        const rc_link *link = &pairs->links[e];
        int32_t other = link->other == absent ? vacated : rc_group_of(seating, round, link->other);
        if (other != seating->bench)
            add_to_bill(bill, sign, rc_link_cost(pairs, link, pairs->site_of[group], pairs->site_of[other]));
        seating->work += 3;
    }
}

/* `mover`, unless that is -1, counts as having come to v's group already. */
static void charge_move(rc_seating *seating, rc_bill *bill, int32_t round, int32_t v, int32_t to,
                        int32_t mover) {
    int32_t from = rc_group_of(seating, round, v);
    charge_place(seating, bill, 1, round, to, v, mover, from);
    charge_place(seating, bill, -1, round, from, v, mover, from);
}

static void charge_repeats(rc_seating *seating, rc_bill *bill, int32_t round, int32_t v, int32_t to,
                           int32_t absent) {
    bill->cost += repeat_cost(seating, round, to, v, absent, 0) -
                  repeat_cost(seating, round, rc_group_of(seating, round, v), v, -1, 1);
}

static rc_totals *totals_of(rc_seating *seating, int32_t round) {
    rc_totals *totals = &seating->totals[round];
    totals->rule_price = seating->rule_price;
    totals->work = 0;
    return totals;
}

static double price_of(const rc_seating *seating, rc_bill change) {
    return change.cost + seating->rule_price * (double)change.faults;
}

double rc_seating_price(rc_seating *seating, int32_t round, int32_t v, int32_t to, int32_t partner,
                        rc_bill *change) {
    rc_totals *totals = totals_of(seating, round);
    int32_t from = rc_group_of(seating, round, v), a = color_of(seating, from), b = color_of(seating, to);
    *change = (rc_bill){0, 0};
    charge_repeats(seating, change, round, v, to, partner);
    charge_move(seating, change, round, v, to, -1);
    if (partner >= 0) {
        charge_repeats(seating, change, round, partner, from, v);
        charge_move(seating, change, round, partner, from, v);
    }
    double price = partner < 0 ? rc_totals_price_move(totals, v, a, b, INFINITY)
                               : rc_totals_price_swap(totals, v, a, partner, b);
    seating->work += totals->work;
    return price + price_of(seating, *change);
}

/* ---- Moves. ---- */

static void count_meetings(rc_seating *seating, int32_t round, int32_t v, int32_t group, int32_t sign) {
    size_t table = rc_table_of(seating, round, group);
    if (!seating->meetings || group == seating->bench)
        return;
    for (int32_t w = seating->first[table]; w >= 0; w = seating->next[rc_seat(seating, round, w)]) {
        seating->meetings[v * seating->n + w] += sign;
        seating->meetings[w * seating->n + v] += sign;
    }
    seating->work += 3.0 * seating->heads[table];
}

static void join(rc_seating *seating, int32_t round, int32_t v, int32_t group) {
    size_t table = rc_table_of(seating, round, group), seat = rc_seat(seating, round, v);
    int32_t head = seating->first[table];
    count_meetings(seating, round, v, group, 1);
    seating->next[seat] = head;
    seating->previous[seat] = -1;
    if (head >= 0)
        seating->previous[rc_seat(seating, round, head)] = v;
    seating->first[table] = v;
    groups_of(seating, v)[round] = group == seating->bench ? -1 - v : group;
    seating->heads[table]++;
    seating->load[table] += seating->costs->problem->size[v];
}

static void leave(rc_seating *seating, int32_t round, int32_t v, int32_t group) {
    size_t table = rc_table_of(seating, round, group), seat = rc_seat(seating, round, v);
    int32_t after = seating->next[seat], before = seating->previous[seat];
    *(before >= 0 ? &seating->next[rc_seat(seating, round, before)] : &seating->first[table]) = after;
    if (after >= 0)
        seating->previous[rc_seat(seating, round, after)] = before;
    seating->heads[table]--;
    seating->load[table] -= seating->costs->problem->size[v];
    count_meetings(seating, round, v, group, -1);
}

double rc_seating_put(rc_seating *seating, int32_t round, int32_t v, int32_t to) {
    rc_totals *totals = totals_of(seating, round);
    int32_t from = rc_group_of(seating, round, v);
    rc_bill before = {totals->cost, totals->rules.broken_count};
    leave(seating, round, v, from);
    join(seating, round, v, to);
    double price = rc_totals_move(totals, v, color_of(seating, from), color_of(seating, to));
    seating->terms_bill.cost += totals->cost - before.cost;
    seating->terms_bill.faults += totals->rules.broken_count - before.faults;
    seating->work += 20 + totals->work;
    return price;
}

double rc_seating_move(rc_seating *seating, int32_t round, int32_t v, int32_t to) {
    rc_bill change = {0, 0};
    if (rc_group_of(seating, round, v) == to)
        return 0;
    charge_repeats(seating, &change, round, v, to, -1);
    charge_move(seating, &change, round, v, to, -1);
    seating->bill.cost += change.cost;
    seating->bill.faults += change.faults;
    return price_of(seating, change) + rc_seating_put(seating, round, v, to);
}

void rc_seating_write(const rc_seating *seating, int32_t *plan) {
    for (int32_t v = 0; v < seating->n; v++)
        for (int32_t r = 0; r < seating->rounds; r++)
            plan[rc_seat(seating, r, v)] = RC_MAX(groups_of(seating, v)[r], -1);
}

/* ---- Opening. ---- */

/* Those who are not seated yet count as on the bench, so that each pair is charged once. */
static void seat_round(rc_seating *seating, int32_t round, const int32_t *plan) {
    rc_totals *totals = totals_of(seating, round);
    rc_totals_clear(totals);
    for (int32_t v = 0; v < seating->n; v++)
        groups_of(seating, v)[round] = -1 - v;
    for (int32_t v = 0; v < seating->n; v++) {
        int32_t group = plan[v] < 0 ? seating->bench : plan[v];
        charge_place(seating, &seating->bill, 1, round, group, v, -1, -1);
        join(seating, round, v, group);
        rc_totals_move(totals, v, -1, plan[v]);
    }
    seating->terms_bill.cost += totals->cost;
    seating->terms_bill.faults += totals->rules.broken_count;
}

static void note_the_past(rc_seating *seating) {
    const rc_rounds *job = seating->costs->job;
    for (int32_t r = 0; job->rounds + r < seating->width; r++)
        for (int32_t person = 0; person < job->people; person++) {
            int32_t v = job->vertex[person], group = job->past[rc_seat(seating, r, person)];
            groups_of(seating, v)[job->rounds + r] = group < 0 ? -1 - v : group;
        }
}

void rc_seating_open(rc_seating *seating, rc_arena *arena, const rc_rounds_costs *costs) {
    int32_t n = costs->problem->n, rounds = costs->job->rounds;
    *seating = (rc_seating){.costs = costs,
                            .n = n,
                            .rounds = rounds,
                            .bench = costs->problem->colors,
                            .width = rounds + (costs->has_parties ? 0 : costs->job->past_rounds),
                            .bill = {costs->first_repeats, 0}};
    size_t seats = rc_seat(seating, rounds, 0), tables = rc_table_of(seating, rounds, 0);
    seating->group = RC_NEW(arena, int32_t, rc_seat(seating, seating->width, 0));
    seating->next = RC_NEW(arena, int32_t, seats);
    seating->previous = RC_NEW(arena, int32_t, seats);
    seating->first = RC_NEW(arena, int32_t, tables);
    seating->heads = RC_NEW(arena, int32_t, tables);
    seating->load = RC_NEW(arena, double, tables);
    seating->totals = RC_NEW(arena, rc_totals, rounds);
    for (int32_t round = 0; round < rounds && !arena->failed; round++)
        rc_totals_init(&seating->totals[round], arena, &costs->classes);
    int32_t *meetings = n <= MOST_TABULATED ? RC_NEW(arena, int32_t, n * n) : NULL;
    if (arena->failed)
        return;
    for (size_t table = 0; table < tables; table++)
        seating->first[table] = -1;
    note_the_past(seating);
    for (int32_t round = 0; round < rounds; round++)
        seat_round(seating, round, costs->first + rc_seat(seating, round, 0));
    for (int32_t pair = 0; meetings && pair < n * n; pair++)
        meetings[pair] = compare_groups(seating, pair / n, pair % n);
    seating->meetings = meetings;
}
