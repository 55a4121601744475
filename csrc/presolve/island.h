/* One thread's population of colorings, bred by multilevel cycles (as in Sanders and Schulz, 2012). */
#ifndef RC_ISLAND_H
#define RC_ISLAND_H

#include "cycle.h"

enum { RC_LARGEST_ISLAND = 40 };

typedef struct {
    int32_t *coloring;
    uint64_t *cut; /* a bit for each pair with a penalty: whether its colors differ */
    double objective;
    rc_cycle_setting setting; /* that made it */
} rc_member;

typedef struct {
    const rc_problem *problem; /* as given, for the recount */
    const rc_instance *wishes;
    rc_cycle cycle;
    rc_member members[RC_LARGEST_ISLAND], child;
    int32_t size, best;
    size_t words;
    int64_t cycles;
    double sweeps, began;
    bool is_cycling;
    bool is_founded; /* breeds from now on, however few its members */
    rc_tally tally;
    rc_arena arena;
    /* Set before each round: the work at which it ends, and at which the whole search will. */
    double round_end, search_end;
    char apart[64]; /* keeps the next thread's data off this cache line */
} rc_island;

/* The cycles work on `relaxed`, which is the problem in the form that the refiner takes. */
void rc_island_init(rc_island *island, const rc_problem *problem, const rc_problem *relaxed,
                    const rc_limits *limits, rc_random random);
void rc_island_free(rc_island *island);
/* Breeds until the end of the round. The argument is an island. */
void rc_island_advance(void *island);
/* Takes in a coloring if it is valid and good enough. One from elsewhere has no setting. */
void rc_island_admit(rc_island *island, const int32_t *coloring, const rc_cycle_setting *setting);

static inline double rc_island_work(const rc_island *island) {
    return island->cycle.refiner.work;
}

#endif
