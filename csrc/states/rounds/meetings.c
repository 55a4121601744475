#include "meetings.h"

#include <string.h>

rc_meeting_counter rc_meeting_counter_new(rc_arena *arena, int32_t people, int32_t groups, int32_t rounds) {
    size_t n = (size_t)people, rows = (size_t)rounds;
    return (rc_meeting_counter){.people = people,
                                .groups = groups,
                                .order = RC_NEW(arena, int32_t, rows * (n + (size_t)groups)),
                                .place = RC_NEW(arena, int32_t, rows * n),
                                .ends = RC_NEW(arena, int32_t, groups),
                                .times = RC_NEW(arena, int32_t, n),
                                .met = RC_NEW(arena, int32_t, n + 1)};
}

static int32_t *order_of(const rc_meeting_counter *counter, int32_t round) {
    return counter->order + (size_t)round * ((size_t)counter->people + (size_t)counter->groups);
}

/* A counting sort, with a -1 after each group. */
static void sort_round(rc_meeting_counter *counter, int32_t rounds, int32_t round, const int32_t *group) {
    int32_t *order = order_of(counter, round), *ends = counter->ends;
    RC_ZERO(ends, counter->groups);
    for (int32_t v = 0; v < counter->people; v++)
        if (group[v] >= 0)
            ends[group[v]]++;
    for (int32_t g = 0, end = -1; g < counter->groups; g++) {
        ends[g] = end += ends[g] + 1;
        order[end] = -1;
    }
    for (int32_t v = counter->people; v--;) {
        int32_t place = group[v] < 0 ? -1 : --ends[group[v]];
        counter->place[(size_t)v * (size_t)rounds + (size_t)round] = place;
        if (place >= 0)
            order[place] = v;
    }
}

void rc_count_meetings(rc_meeting_counter *counter, int32_t rounds, const int32_t *plan, const int32_t *party,
                       const int32_t *heads, int64_t *pairs) {
    int32_t *times = counter->times, *met = counter->met;
    RC_ZERO(pairs, rounds + 1);
    for (int32_t round = 0; round < rounds; round++)
        sort_round(counter, rounds, round, plan + (size_t)round * (size_t)counter->people);
    for (int32_t v = 0; v < counter->people; v++) {
        const int32_t *place = counter->place + (size_t)v * (size_t)rounds;
        int32_t count = 0, seated = 0;
        for (int32_t round = 0; round < rounds; round++) {
            if (place[round] < 0)
                continue;
            seated++;
            for (const int32_t *later = order_of(counter, round) + place[round] + 1; *later >= 0; later++) {
                met[count] = *later;
                count += !times[*later]++;
            }
        }
        int64_t own = heads ? heads[v] : 1;
        if (party[v] < 0 && seated)
            pairs[seated] += own * (own - 1) / 2;
        while (count--) {
            int32_t w = met[count];
            if (party[v] < 0 || party[v] != party[w])
                pairs[times[w]] += own * (heads ? heads[w] : 1);
            times[w] = 0;
        }
    }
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
