#include "between.h"

/* Up to here a table of meetings stays in the cache, and is quicker than comparing lists of groups. */
enum { MOST_TABULATED = 400 };

static int32_t *groups_of(const rc_between *self, int32_t v) {
    return self->groups + (size_t)v * (size_t)self->width;
}

static void enter_group(rc_between *self, int32_t column, int32_t v, int32_t group) {
    groups_of(self, v)[column] = group < 0 ? -1 - v : group;
}

rc_between *rc_between_new(rc_arena *arena, const rc_problem *problem, const rc_rounds *job) {
    rc_between *self = RC_NEW(arena, rc_between, 1);
    if (!self)
        return NULL;
    int32_t n = problem->n;
    *self = (rc_between){.job = job, .n = n, .has_parties = job->people > n};
    self->width = job->rounds + (self->has_parties ? 0 : job->past_rounds);
    self->people = rc_lists_by_key(arena, job->vertex, job->people, n);
    self->groups = RC_NEW(arena, int32_t, (size_t)n * (size_t)self->width);
    self->meetings = n <= MOST_TABULATED ? RC_NEW(arena, int32_t, n * n) : NULL;
    rc_rounds_tally_open(&self->tally, arena, problem, job);
    const int32_t *past = job->past;
    for (int32_t column = job->rounds; !arena->failed && column < self->width; column++)
        for (int32_t person = 0; person < job->people; person++)
            enter_group(self, column, job->vertex[person], *past++);
    return self;
}

static int32_t compare_groups(const rc_between *self, int32_t v, int32_t u) {
    const int32_t *one = groups_of(self, v), *other = groups_of(self, u);
    int32_t same = 0;
    for (int32_t column = 0; column < self->width; column++)
        same += one[column] == other[column] ? 1 : 0;
    return same;
}

double rc_between_load(rc_between *self, const int32_t *plan) {
    int32_t n = self->n;
    for (int32_t round = 0; round < self->job->rounds; round++)
        for (int32_t v = 0; v < n; v++)
            enter_group(self, round, v, plan[(size_t)round * (size_t)n + (size_t)v]);
    for (int32_t pair = 0; self->meetings && pair < n * n; pair++)
        self->meetings[pair] = compare_groups(self, pair / n, pair % n);
    double cost = rc_cost_between_rounds(&self->tally, plan);
    self->work += self->tally.work + (self->meetings ? n * n * (3 + 0.3 * self->width) : 0);
    return cost;
}

static double price_of_parties(rc_between *self, int32_t v, int32_t u, int32_t times) {
    const rc_rounds *job = self->job;
    const rc_lists *people = &self->people;
    double pairs = (double)rc_length(people, v) * rc_length(people, u), cost = 0;
    if (!job->past_rounds)
        return pairs * job->prices[times];
    RC_EACH (one, *people, v)
        RC_EACH (other, *people, u) {
            int32_t in_all = times;
            for (const int32_t *past = job->past;
                 past < job->past + (size_t)job->past_rounds * (size_t)job->people; past += job->people)
                if (past[people->item[one]] >= 0 && past[people->item[one]] == past[people->item[other]])
                    in_all++;
            cost += job->prices[in_all];
        }
    self->work += 2 * pairs * job->past_rounds;
    return cost;
}

/* What the people of two vertices pay for meeting in one round, beside their meetings in the others.
 * `now` is 1 if they do meet in it, and otherwise 0. */
static inline double price_of_meeting(rc_between *self, int32_t v, int32_t u, int32_t now) {
    int32_t times = (self->meetings ? self->meetings[v * self->n + u] : compare_groups(self, v, u)) - now;
    return self->has_parties ? price_of_parties(self, v, u, times) : self->job->prices[times];
}

static inline double cost_of_meetings(rc_between *self, const rc_members *members, int32_t v, int32_t group,
                                      int32_t now) {
    double cost = 0;
    int32_t count = 0;
    RC_EACH_MEMBER (u, *members, group) {
        if (u != v)
            cost += price_of_meeting(self, v, u, now);
        count++;
    }
    self->work += count * (self->meetings ? 2.5 : 8 + 0.3 * self->width);
    return cost;
}

/* What v pays for sitting out of this round, beside its other turns. */
static double cost_of_turn(rc_between *self, int32_t round, int32_t v) {
    const rc_rounds *job = self->job;
    const int32_t *groups = groups_of(self, v);
    if (!job->turns)
        return INFINITY;
    int32_t turns = 0, in_a_row = 0;
    for (int32_t other = 0; other < job->rounds; other++)
        if (groups[other] < 0 && other != round) {
            turns++;
            in_a_row += other == round - 1 || other == round + 1 ? 1 : 0;
        }
    double cost = 0;
    RC_EACH (e, self->people, v) {
        int32_t person = self->people.item[e];
        cost += job->turn_price * (turns + job->turns[person]) +
                job->in_a_row_price * (in_a_row + (round == 0 ? job->rested[person] : 0));
    }
    self->work += 5 + 0.5 * job->rounds;
    return cost;
}

static int32_t home_of(const rc_rounds *job, int32_t round, int32_t person) {
    return job->move_costs ? job->homes[(size_t)round * (size_t)job->people + (size_t)person] : -1;
}

int32_t rc_home_in_round(const rc_between *self, int32_t round, int32_t v) {
    int32_t home = home_of(self->job, round, self->people.item[self->people.start[v]]);
    return home < self->tally.problem->colors ? home : -1;
}

double rc_between_change(rc_between *self, int32_t round, const rc_members *members, int32_t v, int32_t from,
                         int32_t to) {
    const rc_rounds *job = self->job;
    assert(from != to);
    double change = to < 0 ? cost_of_turn(self, round, v) : cost_of_meetings(self, members, v, to, 0);
    change -= from < 0 ? cost_of_turn(self, round, v) : cost_of_meetings(self, members, v, from, 1);
    if (!job->move_costs)
        return change;
    RC_EACH (e, self->people, v) {
        int32_t person = self->people.item[e], home = home_of(job, round, person);
        if (home >= 0 && home == from)
            change += job->move_costs[person];
        if (home >= 0 && home == to)
            change -= job->move_costs[person];
    }
    return change;
}

static void count_meetings(rc_between *self, const rc_members *members, int32_t v, int32_t group,
                           int32_t sign) {
    if (!self->meetings || group < 0)
        return;
    RC_EACH_MEMBER (u, *members, group) {
        self->meetings[v * self->n + u] += sign;
        self->meetings[u * self->n + v] = self->meetings[v * self->n + u];
        self->work += 3;
    }
}

double rc_between_move(rc_between *self, int32_t round, const rc_members *members, int32_t v, int32_t from,
                       int32_t to) {
    double change = rc_between_change(self, round, members, v, from, to);
    count_meetings(self, members, v, from, -1);
    count_meetings(self, members, v, to, 1);
    enter_group(self, round, v, to);
    return change;
}

double rc_between_among_movers(rc_between *self, int32_t round, const int32_t *movers, int32_t count,
                               int32_t a, int32_t b) {
    /* Each mover's price took it to leave or to meet the others in both groups, unless one is sitting out. */
    double groups = a < 0 || b < 0 ? 1 : 2, price = 0;
    for (int32_t i = 1; i < count; i++)
        for (int32_t j = 0; j < i; j++) {
            int32_t v = movers[i], u = movers[j];
            int32_t of_v = RC_MAX(groups_of(self, v)[round], -1),
                    of_u = RC_MAX(groups_of(self, u)[round], -1);
            double meeting = price_of_meeting(self, v, u, of_v == of_u && of_v >= 0 ? 1 : 0);
            price += of_v == of_u ? meeting : -meeting;
            self->work += self->meetings ? 4 : 8 + 0.3 * self->width;
        }
    return groups * price;
}
