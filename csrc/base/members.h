/* The members of each class, as linked lists that a vertex joins or leaves in a few steps. */
#ifndef RC_MEMBERS_H
#define RC_MEMBERS_H

#include <stdint.h>

#include "arena.h"

typedef struct {
    int32_t *next, *previous; /* by vertex; -1 at the ends */
    int32_t *first;           /* by class; -1 if it is empty */
    int32_t *turn;            /* by class: whom rc_member_in_turn gives next; -1 for the first */
} rc_members;

#define RC_EACH_MEMBER(v, members, color)                                                                    \
    for (int32_t v = (members).first[color]; v >= 0; v = (members).next[v])

static inline rc_members rc_members_new(rc_arena *arena, int32_t n, int32_t classes) {
    rc_members members;
    members.next = RC_NEW(arena, int32_t, n);
    members.previous = RC_NEW(arena, int32_t, n);
    members.first = RC_NEW(arena, int32_t, classes);
    members.turn = RC_NEW(arena, int32_t, classes);
    return members;
}

/* Call it before the first use. */
static inline void rc_members_clear(rc_members *members, int32_t classes) {
    for (int32_t color = 0; color < classes; color++)
        members->first[color] = members->turn[color] = -1;
}

static inline void rc_members_add(rc_members *members, int32_t v, int32_t color) {
    members->next[v] = members->first[color];
    members->previous[v] = -1;
    if (members->next[v] >= 0)
        members->previous[members->next[v]] = v;
    members->first[color] = v;
}

static inline void rc_members_remove(rc_members *members, int32_t v, int32_t color) {
    int32_t before = members->previous[v], after = members->next[v];
    if (before >= 0)
        members->next[before] = after;
    else
        members->first[color] = after;
    if (after >= 0)
        members->previous[after] = before;
    if (members->turn[color] == v)
        members->turn[color] = after;
}

/* Goes round the members of a class; -1 if it has none. */
static inline int32_t rc_member_in_turn(rc_members *members, int32_t color) {
    int32_t v = members->turn[color] >= 0 ? members->turn[color] : members->first[color];
    if (v >= 0)
        members->turn[color] = members->next[v];
    return v;
}

#endif
