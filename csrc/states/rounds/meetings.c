#include "meetings.h"

#include <string.h>

enum {
    BLOCK = 64,   /* people who are compared with one person at once */
    ABSENT = 255, /* the byte of someone who has no group */
    BATCH = 255   /* rounds whose meetings a byte can count */
};
/* Work, in about nanoseconds. methods/rounds/meetings.py foresees it with the same numbers. */
#define WORK_A_MEETING 3.0
#define WORK_A_PAIR 1.5
#define WORK_A_PAIR_AND_ROUND 0.03

rc_meeting_counter rc_meeting_counter_new(rc_arena *arena, int32_t people, int32_t groups, int32_t rounds) {
    size_t n = (size_t)people, rows = (size_t)rounds;
    return (rc_meeting_counter){
        .people = people,
        .groups = groups,
        .order = RC_NEW(arena, int32_t, rows * (n + (size_t)groups)),
        .place = RC_NEW(arena, int32_t, rows * n),
        .bytes = RC_NEW(arena, uint8_t, groups < ABSENT ? rows * (n + BLOCK) : 0),
        .ends = RC_NEW(arena, int32_t, groups),
        .times = RC_NEW(arena, int32_t, n),
        .met = RC_NEW(arena, int32_t, n + 1)};
}

static int32_t *order_of(const rc_meeting_counter *counter, int32_t round) {
    return counter->order + (size_t)round * ((size_t)counter->people + (size_t)counter->groups);
}

/* A counting sort, with a -1 after each group. Returns the number of meetings in the round. */
static double sort_round(rc_meeting_counter *counter, int32_t rounds, int32_t round, const int32_t *group) {
    int32_t *order = order_of(counter, round), *ends = counter->ends;
    RC_ZERO(ends, counter->groups);
    for (int32_t v = 0; v < counter->people; v++)
        if (group[v] >= 0)
            ends[group[v]]++;
    double meetings = 0;
    for (int32_t g = 0, end = -1; g < counter->groups; g++) {
        meetings += 0.5 * ends[g] * (ends[g] - 1);
        end += ends[g] + 1;
        ends[g] = end;
        order[end] = -1;
    }
    for (int32_t v = counter->people; v--;) {
        int32_t place = group[v] < 0 ? -1 : --ends[group[v]];
        counter->place[(size_t)v * (size_t)rounds + (size_t)round] = place;
        if (place >= 0)
            order[place] = v;
    }
    return meetings;
}

/* Whose meetings count, and for how many. */
typedef struct {
    const int32_t *party, *heads;
    int64_t *pairs;
} census;

static int64_t heads_of(census c, int32_t v) {
    return c.heads ? c.heads[v] : 1;
}

static void count_pair(census c, int32_t v, int32_t w, int32_t times) {
    if (c.party[v] < 0 || c.party[v] != c.party[w])
        c.pairs[times] += heads_of(c, v) * heads_of(c, w);
}

/* For small groups: each person goes through those who follow them in each of their groups. */
static void count_by_listing(rc_meeting_counter *counter, int32_t rounds, census c) {
    int32_t *times = counter->times, *met = counter->met;
    for (int32_t v = 0; v < counter->people; v++) {
        const int32_t *place = counter->place + (size_t)v * (size_t)rounds;
        int32_t count = 0;
        for (int32_t round = 0; round < rounds; round++) {
            if (place[round] < 0)
                continue;
            for (const int32_t *later = order_of(counter, round) + place[round] + 1; *later >= 0; later++) {
                met[count] = *later;
                count += times[*later] == 0 ? 1 : 0; /* without a branch, which would be mispredicted */
                times[*later]++;
            }
        }
        while (count--) {
            count_pair(c, v, met[count], times[met[count]]);
            times[met[count]] = 0;
        }
    }
}

/* A person's group in the first round. Each later round's is BLOCK bytes further on. */
static uint8_t *bytes_of(const rc_meeting_counter *counter, int32_t rounds, int32_t v) {
    return counter->bytes + (size_t)(v / BLOCK) * (size_t)rounds * BLOCK + v % BLOCK;
}

/* Adds how often one person meets each of a block. Compilers turn the inner loop into vector operations. */
static void compare_with_block(const uint8_t *own, const uint8_t *block, int32_t rounds, int32_t *times) {
    for (int32_t first = 0; first < rounds; first += BATCH) {
        uint8_t same[BLOCK] = {0};
        size_t end = (size_t)RC_MIN(rounds, first + BATCH) * BLOCK;
        for (size_t row = (size_t)first * BLOCK; row < end; row += BLOCK) {
            /* Two who are both absent do not meet, and nobody has the byte below. */
            uint8_t group = own[row] == ABSENT ? ABSENT - 1 : own[row];
            for (size_t i = 0; i < BLOCK; i++)
                same[i] = (uint8_t)(same[i] + (block[row + i] == group ? 1 : 0));
        }
        for (int32_t i = 0; i < BLOCK; i++)
            times[i] += same[i];
    }
}

/* For a few large groups: every pair is compared, whether it meets or not. */
static void count_by_comparing(rc_meeting_counter *counter, int32_t rounds, const int32_t *plan, census c) {
    int32_t people = counter->people;
    for (int32_t round = 0; round < rounds; round++)
        for (int32_t v = 0; v < people; v++, plan++)
            bytes_of(counter, rounds, v)[(size_t)round * BLOCK] = *plan < 0 ? ABSENT : (uint8_t)*plan;
    for (int32_t first = 0; first < people; first += BLOCK) {
        int32_t end = RC_MIN(people, first + BLOCK);
        for (int32_t v = 0; v < end; v++) {
            int32_t times[BLOCK] = {0};
            compare_with_block(bytes_of(counter, rounds, v), bytes_of(counter, rounds, first), rounds, times);
            for (int32_t w = RC_MAX(first, v + 1); w < end; w++)
                count_pair(c, v, w, times[w - first]);
        }
    }
    c.pairs[0] = 0;
}

/* The heads that one person stands for meet whenever that person has a group. */
static void count_within_persons(const rc_meeting_counter *counter, int32_t rounds, census c) {
    for (int32_t v = 0; c.heads && v < counter->people; v++) {
        int32_t seated = 0;
        for (int32_t round = 0; round < rounds; round++)
            if (counter->place[(size_t)v * (size_t)rounds + (size_t)round] >= 0)
                seated++;
        if (c.party[v] < 0 && seated)
            c.pairs[seated] += heads_of(c, v) * (heads_of(c, v) - 1) / 2;
    }
}

double rc_count_meetings(rc_meeting_counter *counter, int32_t rounds, const int32_t *plan,
                         const int32_t *party, const int32_t *heads, int64_t *pairs) {
    census c = {party, heads, pairs};
    double people = counter->people, listing = 0;
    double comparing = 0.5 * people * (people + BLOCK) * (WORK_A_PAIR + WORK_A_PAIR_AND_ROUND * rounds);
    RC_ZERO(pairs, rounds + 1);
    for (int32_t round = 0; round < rounds; round++)
        listing += WORK_A_MEETING *
                   sort_round(counter, rounds, round, plan + (size_t)round * (size_t)counter->people);
    count_within_persons(counter, rounds, c);
    if (counter->groups < ABSENT && comparing < listing) {
        count_by_comparing(counter, rounds, plan, c);
        return comparing;
    }
    count_by_listing(counter, rounds, c);
    return listing;
}

rc_error rc_count_meetings_once(int32_t people, int32_t groups, int32_t rounds, const int32_t *plan,
                                const int32_t *party, const int32_t *heads, int64_t *pairs) {
    rc_arena arena = {0};
    rc_meeting_counter counter = rc_meeting_counter_new(&arena, people, groups, rounds);
    rc_error error = arena.failed ? RC_ERROR_MEMORY : RC_OK;
    if (!error)
        rc_count_meetings(&counter, rounds, plan, party, heads, pairs);
    rc_arena_free(&arena);
    return error;
}
