/* Designs: rounds of even groups in which nobody meets twice. Near the most rounds that there can be, they
 * are too rare for annealing to find, but algebra builds many, and a search under a symmetry finds others.
 *
 * Where the groups cannot all be full, the last places go to stand-ins who never meet and are then left out.
 */
#ifndef RC_DESIGN_H
#define RC_DESIGN_H

#include "../base/arena.h"
#include "../base/random.h"

/* The search under a symmetry has a table of all pairs, and succeeds only on rosters well below this size. */
#define RC_MOST_SYMMETRIC 256

typedef struct {
    int32_t n, groups, size; /* n people in groups of at most `size` */
    int32_t wanted, rounds;  /* how many rounds there is room for, and how many there are */
    int32_t *plan;           /* a row of n for each round */
} rc_design;

/* Fills in as many rounds as a construction gives, which may be none. */
void rc_design_build(rc_design *design);

typedef struct rc_symmetry_search rc_symmetry_search;

/* Null if the arena failed, or if no symmetry suits the design. */
rc_symmetry_search *rc_symmetry_search_new(rc_arena *arena, const rc_design *design, rc_random random);
/* Looks for a design of more than `rounds` rounds, for about this much work. */
void rc_symmetry_search_on(rc_symmetry_search *search, int32_t rounds, double work);
/* Replaces the design if the search has found a longer one. */
void rc_symmetry_search_collect(const rc_symmetry_search *search, rc_design *design);

#endif
