/* States that anneal side by side, one or more to a thread. They work in rounds of a few milliseconds and are
 * read only between rounds. That needs no locks, lets a work budget repeat, and leaves a moment for Ctrl-C.
 */
#ifndef RC_REPLICAS_H
#define RC_REPLICAS_H

#include "state.h"

enum { RC_MOST_OPTIONS = 8 };

/* What a child starts from. */
typedef enum {
    RC_ONE_PARENT,    /* a copy of one */
    RC_WHOLE_CLASSES, /* the best classes of two, in turn */
    RC_COMMON_COLORS, /* the colors on which two agree */
    RC_BOTH_PARENTS   /* the state gets both, and crosses them itself */
} rc_crossover_kind;

/* A kind of state with a recipe for it, and how it has done so far. */
typedef struct {
    const rc_state_kind *kind;
    const void *costs;
    rc_recipe recipe;
    rc_setting setting;
    rc_crossover_kind crossover;
    double bytes;        /* that a state takes */
    double replica_work; /* a long run has a replica for each such length; with 0, one for each thread */
    /* A trial's objective counts for less by this amount, and by this fraction of itself. */
    double credit, relative_credit;
    double tries, successes;
    /* In its last trial: it found a valid solution, it needed a repair, and it forgot its start. */
    bool was_valid, was_stuck, has_mixed;
} rc_option;

typedef struct {
    rc_state *state;
    rc_state *made[RC_MOST_OPTIONS]; /* one of each kind that it has used */
    /* rc_assign sets these, and the caller may then change them. */
    rc_option *option;
    rc_recipe recipe;
    rc_setting setting;
    int32_t *start;
    const int32_t *mate;
    /* The objective of state->best after a run; infinite if it never was valid. */
    double objective;
    bool begun, failed;
    double length, work, progress; /* of the run, and of the round in hand */
    double offered_energy, offset;
    char padding[64]; /* keeps the next thread's data off this cache line */
} rc_replica;

typedef struct {
    rc_run *run;
    rc_arena *arena;
    rc_replica *each;
    int32_t threads, most; /* how many work at once, and how many there may be */
    const rc_state_kind *best_kind;
    double best_energy; /* of the last that improved the run; only a state of its kind can compare with it */
    double next_offer;
    double pace; /* of rc_run_now, for a unit of work */
} rc_replicas;

/* Makes room for `most` replicas. Their states are made when they are first needed. */
void rc_replicas_init(rc_replicas *replicas, rc_arena *arena, rc_run *run, int32_t threads, int32_t most);
/* Prepares a replica for its next run. They are assigned in order. False if memory ran out. */
bool rc_assign(rc_replicas *replicas, int32_t index, rc_option *option, const int32_t *start);
/* Anneals the first `count` for `length` on the run's clock, and offers the run what they find.
 * With `resamples`, those that fall behind take over the leader's solution, and all make one better run. */
void rc_replicas_anneal(rc_replicas *replicas, int32_t count, double length, bool resamples);

#endif
