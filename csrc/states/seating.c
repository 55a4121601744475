#include "seating.h"

/* Up to here a table of meetings stays in the cache, and is quicker than comparing lists of groups. */
#define MOST_TABULATED 400
/* Counts may take this many entries for each person. More means small groups, whose members are soon read. */
#define COUNTS_A_PERSON 64

static int32_t compare_groups(const rc_seating *seating, int32_t u, int32_t v) {
    size_t width = (size_t)seating->width;
    const int32_t *one = seating->group + (size_t)u * width, *other = seating->group + (size_t)v * width;
    int32_t same = 0;
    for (size_t r = 0; r < width; r++)
        same += one[r] == other[r];
    return same;
}

/* Adds v to the counts and sums of its group, or takes it out if `sign` is -1. */
static void tally(rc_seating *seating, size_t table, int32_t v, int32_t sign) {
    const rc_rounds *job = seating->job;
    size_t columns = (size_t)job->columns, measures = (size_t)job->measure_count;
    seating->heads[table] += sign;
    seating->load[table] += sign * seating->problem->size[v];
    for (size_t m = 0; m < measures; m++)
        seating->sums[table * measures + m] += sign * job->measures[(size_t)v * measures + m];
    for (size_t c = 0; seating->counts && c < columns; c++) {
        int32_t category = job->categories[(size_t)v * columns + c];
        if (category >= 0)
            seating->counts[table * (size_t)job->category_count + (size_t)category] += sign;
    }
}

static void join(rc_seating *seating, int32_t round, int32_t v, int32_t group) {
    size_t table = rc_table_of(seating, round, group), seat = rc_seat(seating, round, v);
    int32_t head = seating->first[table];
    seating->next[seat] = head;
    seating->previous[seat] = -1;
    if (head >= 0)
        seating->previous[rc_seat(seating, round, head)] = v;
    seating->first[table] = v;
    seating->group[(size_t)v * (size_t)seating->width + (size_t)round] = group;
    tally(seating, table, v, 1);
}

static void leave(rc_seating *seating, int32_t round, int32_t v) {
    size_t table = rc_table_of(seating, round, rc_group_of(seating, round, v));
    int32_t after = seating->next[rc_seat(seating, round, v)];
    int32_t before = seating->previous[rc_seat(seating, round, v)];
    *(before >= 0 ? &seating->next[rc_seat(seating, round, before)] : &seating->first[table]) = after;
    if (after >= 0)
        seating->previous[rc_seat(seating, round, after)] = before;
    tally(seating, table, v, -1);
}

void rc_seating_open(rc_seating *seating, rc_arena *arena, const rc_problem *problem, const rc_rounds *job) {
    int32_t n = problem->n;
    *seating = (rc_seating){.job = job,
                            .problem = problem,
                            .n = n,
                            .groups = problem->colors,
                            .width = job->rounds + job->past_rounds,
                            .has_lists = problem->instance->conflicts.start[n] > 0 ||
                                         problem->instance->penalties.start[n] > 0,
                            .has_places = problem->pin || problem->color_costs.start || job->homes};
    size_t seats = rc_seat(seating, job->rounds, 0), tables = rc_table_of(seating, job->rounds, 0);
    seating->group = RC_NEW(arena, int32_t, rc_seat(seating, seating->width, 0));
    seating->next = RC_NEW(arena, int32_t, seats);
    seating->previous = RC_NEW(arena, int32_t, seats);
    seating->first = RC_NEW(arena, int32_t, tables);
    seating->heads = RC_NEW(arena, int32_t, tables);
    seating->load = RC_NEW(arena, double, tables);
    seating->sums = RC_NEW(arena, double, tables * (size_t)job->measure_count);
    if ((int64_t)seating->groups * job->category_count <= (int64_t)COUNTS_A_PERSON * n)
        seating->counts = RC_NEW(arena, int32_t, tables * (size_t)job->category_count);
    if (seating->width > 1 && n <= MOST_TABULATED)
        seating->meetings = RC_NEW(arena, int32_t, n * n);
    if (arena->failed)
        return;
    for (size_t table = 0; table < tables; table++)
        seating->first[table] = -1;
    for (int32_t v = 0; v < n; v++) {
        for (int32_t r = 0; r < job->rounds; r++)
            join(seating, r, v, job->plan[rc_seat(seating, r, v)]);
        int32_t *past = seating->group + (size_t)v * (size_t)seating->width + job->rounds;
        for (int32_t r = 0; r < job->past_rounds; r++)
            past[r] = job->past[rc_seat(seating, r, v)];
    }
    for (int32_t pair = 0; seating->meetings && pair < n * n; pair++)
        seating->meetings[pair] = compare_groups(seating, pair / n, pair % n);
}

/* What v pays for meeting the members of a group again. `inside` is 1 if v is one of them. */
static double repeat_cost(rc_seating *seating, int32_t round, size_t table, int32_t v, int32_t absent,
                          int32_t inside) {
    const int32_t *next = seating->next + rc_seat(seating, round, 0);
    const int32_t *row = seating->meetings ? seating->meetings + v * seating->n : NULL;
    double cost = 0;
    for (int32_t w = seating->first[table]; w >= 0; w = next[w])
        if (w != v && w != absent)
            cost += seating->job->prices[(row ? row[w] : compare_groups(seating, v, w)) - inside];
    seating->work += seating->heads[table] * (row ? 2.5 : 8 + 0.3 * seating->width);
    return cost;
}

static int32_t count_alike(rc_seating *seating, int32_t round, size_t table, size_t column,
                           int32_t category) {
    const rc_rounds *job = seating->job;
    if (seating->counts)
        return seating->counts[table * (size_t)job->category_count + (size_t)category];
    int32_t alike = 0;
    for (int32_t w = seating->first[table]; w >= 0; w = seating->next[rc_seat(seating, round, w)])
        alike += job->categories[(size_t)w * (size_t)job->columns + column] == category;
    seating->work += 4.0 * seating->heads[table];
    return alike;
}

static double mix_cost(rc_seating *seating, int32_t round, int32_t group, int32_t v, int32_t absent,
                       int32_t inside) {
    const rc_rounds *job = seating->job;
    size_t table = rc_table_of(seating, round, group);
    size_t columns = (size_t)job->columns, measures = (size_t)job->measure_count;
    double cost = 0;
    for (size_t c = 0; c < columns; c++) {
        int32_t category = job->categories[(size_t)v * columns + c];
        if (category < 0)
            continue;
        int32_t others = count_alike(seating, round, table, c, category) - inside -
                         (absent >= 0 && job->categories[(size_t)absent * columns + c] == category);
        cost += job->weights[category] * (others - job->totals[category] * job->shares[group]);
    }
    for (size_t m = 0; m < measures; m++) {
        double own = job->measures[(size_t)v * measures + m];
        double gone = absent >= 0 ? job->measures[(size_t)absent * measures + m] : 0;
        cost += own * (seating->sums[table * measures + m] - inside * own - gone);
    }
    seating->work += 5 + 4.0 * (double)(columns + measures);
    return cost;
}

/* Adds what v pays in a group that `absent` has left, or takes it off if `sign` is -1. */
static void charge(rc_seating *seating, rc_bill *bill, int32_t sign, int32_t round, int32_t group, int32_t v,
                   int32_t absent) {
    const rc_rounds *job = seating->job;
    int32_t inside = sign < 0;
    double cost = mix_cost(seating, round, group, v, absent, inside);
    if (seating->width > 1)
        cost += repeat_cost(seating, round, rc_table_of(seating, round, group), v, absent, inside);
    if (seating->has_places) {
        const rc_problem *problem = seating->problem;
        double own = rc_color_cost(problem, v, group);
        int32_t home = job->homes ? job->homes[rc_seat(seating, round, v)] : -1;
        bill->faults += sign * (own == INFINITY);
        cost += (own < INFINITY ? own : 0) + (home >= 0 && home != group ? job->move_costs[v] : 0);
        seating->work += 5 + (problem->color_costs.start ? rc_length(&problem->color_costs, v) : 0);
    }
    bill->cost += sign * cost;
}

static void charge_move(rc_seating *seating, rc_bill *bill, int32_t round, int32_t v, int32_t to,
                        int32_t absent) {
    int32_t from = rc_group_of(seating, round, v);
    charge(seating, bill, 1, round, to, v, absent);
    charge(seating, bill, -1, round, from, v, -1);
    if (!seating->has_lists)
        return;
    const rc_instance *instance = seating->problem->instance;
    RC_EACH (e, instance->penalties, v) {
        int32_t w = instance->penalties.item[e], group = rc_group_of(seating, round, w);
        bill->cost += instance->penalties.value[e] * ((group == to && w != absent) - (group == from));
    }
    RC_EACH (e, instance->conflicts, v) {
        int32_t w = instance->conflicts.item[e], group = rc_group_of(seating, round, w);
        bill->faults += (group == to && w != absent) - (group == from);
    }
    seating->work += 15 + 2.0 * (rc_length(&instance->penalties, v) + rc_length(&instance->conflicts, v));
}

rc_bill rc_seating_price(rc_seating *seating, int32_t round, int32_t v, int32_t to, int32_t partner) {
    rc_bill change = {0, 0};
    charge_move(seating, &change, round, v, to, partner);
    if (partner >= 0)
        charge_move(seating, &change, round, partner, rc_group_of(seating, round, v), v);
    return change;
}

static void count_meetings(rc_seating *seating, int32_t round, int32_t v, int32_t group, int32_t sign) {
    size_t table = rc_table_of(seating, round, group);
    for (int32_t w = seating->first[table]; w >= 0; w = seating->next[rc_seat(seating, round, w)]) {
        seating->meetings[v * seating->n + w] += sign;
        seating->meetings[w * seating->n + v] += sign;
    }
    seating->work += 3.0 * seating->heads[table];
}

void rc_seating_put(rc_seating *seating, int32_t round, int32_t v, int32_t to) {
    leave(seating, round, v);
    if (seating->meetings) {
        count_meetings(seating, round, v, rc_group_of(seating, round, v), -1);
        count_meetings(seating, round, v, to, 1);
    }
    join(seating, round, v, to);
    seating->work += 25;
}

void rc_seating_move(rc_seating *seating, int32_t round, int32_t v, int32_t to) {
    if (rc_group_of(seating, round, v) == to)
        return;
    charge_move(seating, &seating->bill, round, v, to, -1);
    rc_seating_put(seating, round, v, to);
}

void rc_seating_write(const rc_seating *seating, int32_t *plan) {
    for (int32_t r = 0; r < seating->job->rounds; r++)
        for (int32_t v = 0; v < seating->n; v++)
            plan[rc_seat(seating, r, v)] = rc_group_of(seating, r, v);
}
