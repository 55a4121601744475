/* Anneals the base rounds of one symmetry after another, and comes back most often to those that came
 * closest. A base round has a slot for one person of each ring, and each `size` slots in a row are a group.
 */
#include <math.h>

#include "symmetry.h"

#define MOST_SYMMETRIES 512
/* Longer attempts suit large base rounds, but leave less time for other symmetries. */
#define MOVES_A_SLOT 6000
/* The symmetry to try is the most promising of this many. More is greedier. */
#define DRAWS 4
/* An attempt cools between these chances of accepting one more clash. */
#define FIRST_CHANCE 0.03
#define LAST_CHANCE 0.001

struct rc_symmetry_search {
    rc_design shape;
    rc_random random;
    rc_symmetry symmetries[MOST_SYMMETRIES];
    int32_t closest[MOST_SYMMETRIES]; /* the fewest clashes in the last attempt, or 0 before the first */
    int32_t count, current;
    int32_t people, rings, clashes;
    int32_t *class_of, *uses, *slots;
    int64_t moves, moves_left;
};

rc_symmetry_search *rc_symmetry_search_new(rc_arena *arena, const rc_design *design, rc_random random) {
    int32_t people = design->groups * design->size;
    rc_symmetry_search *search =
        people <= RC_MOST_SYMMETRIC ? RC_NEW(arena, rc_symmetry_search, 1) : NULL;
    if (!search)
        return NULL;
    search->shape = *design;
    search->random = random;
    search->people = people;
    search->clashes = 1;
    search->count = rc_list_symmetries(design, search->symmetries, MOST_SYMMETRIES);
    search->class_of = RC_NEW(arena, int32_t, people * people);
    search->uses = RC_NEW(arena, int32_t, people * people);
    search->slots = RC_NEW(arena, int32_t, people * design->wanted);
    return search->count && !arena->failed ? search : NULL;
}

static int32_t rounds_of(const rc_symmetry_search *search, int32_t which) {
    const rc_symmetry *symmetry = &search->symmetries[which];
    return RC_MIN(symmetry->base_rounds * symmetry->turn.order + symmetry->has_ring_round,
                  search->shape.wanted);
}

/* Counts the pairs of a slot with the others of its group in or out, and returns the change in clashes. */
static inline int32_t count_pairs(rc_symmetry_search *search, int32_t slot, int32_t first, int32_t end,
                                  int32_t sign) {
    const int32_t *row = search->class_of + search->slots[slot] * search->people;
    int32_t change = 0;
    for (int32_t other = first; other < end; other++)
        if (other != slot) {
            int32_t *uses = &search->uses[row[search->slots[other]]];
            change += sign > 0 ? (*uses)++ > 0 : -(--*uses > 0);
        }
    return change;
}

/* Each missing round counts as a clash and a half, so that whole designs get most of the time. */
static int32_t doubt(const rc_symmetry_search *search, int32_t which) {
    return 2 * search->closest[which] + 3 * (search->shape.wanted - rounds_of(search, which));
}

static bool begin_attempt(rc_symmetry_search *search, int32_t rounds) {
    int32_t useful[MOST_SYMMETRIES], count = 0, size = search->shape.size;
    for (int32_t which = 0; which < search->count; which++)
        if (rounds_of(search, which) > rounds)
            useful[count++] = which;
    if (!count)
        return false;
    for (int32_t draw = 0; draw < DRAWS; draw++) {
        int32_t which = useful[rc_below(&search->random, count)];
        if (draw == 0 || doubt(search, which) < doubt(search, search->current))
            search->current = which;
    }
    const rc_symmetry *symmetry = &search->symmetries[search->current];
    rc_classify_pairs(symmetry, &search->shape, search->class_of, search->uses);
    search->rings = search->people / symmetry->spin.order;
    search->clashes = 0;
    for (int32_t slot = 0; slot < symmetry->base_rounds * search->rings; slot++) {
        if (slot % search->rings == 0)
            rc_permutation(&search->random, search->slots + slot, search->rings);
        search->slots[slot] *= symmetry->spin.order;
        search->clashes += count_pairs(search, slot, slot - slot % size, slot, 1);
    }
    search->closest[search->current] = search->clashes;
    search->moves = search->moves_left = (int64_t)MOVES_A_SLOT * symmetry->base_rounds * search->rings;
    return true;
}

/* Puts u and v in two slots of different groups, or just u if the slots are the same. */
static inline int32_t refill(rc_symmetry_search *search, int32_t one, int32_t other, int32_t u, int32_t v) {
    int32_t size = search->shape.size, first = one - one % size, second = other - other % size;
    int32_t change = count_pairs(search, one, first, first + size, -1);
    search->slots[one] = u;
    change += count_pairs(search, one, first, first + size, 1);
    if (other == one)
        return change;
    change += count_pairs(search, other, second, second + size, -1);
    search->slots[other] = v;
    return change + count_pairs(search, other, second, second + size, 1);
}

static void try_a_move(rc_symmetry_search *search, double chance) {
    const rc_symmetry *symmetry = &search->symmetries[search->current];
    rc_random *random = &search->random;
    int32_t spins = symmetry->spin.order, top = rc_below(random, symmetry->base_rounds) * search->rings;
    int32_t one = top + rc_below(random, search->rings), other = top + rc_below(random, search->rings);
    if (one / search->shape.size == other / search->shape.size || (spins > 1 && rc_below(random, 3) == 0))
        other = one;
    int32_t u = search->slots[one], v = search->slots[other], new_u = v, new_v = u;
    if (spins > 1) {
        new_u += rc_below(random, spins) - v % spins;
        new_v += rc_below(random, spins) - u % spins;
    }
    int32_t change = refill(search, one, other, new_u, new_v);
    double odds = 1;
    for (int32_t i = 0; i < change; i++)
        odds *= chance;
    if (change <= 0 || rc_uniform(random) < odds)
        search->clashes += change;
    else
        refill(search, one, other, u, v);
}

void rc_symmetry_search_on(rc_symmetry_search *search, int32_t rounds, double work) {
    enum { BATCH = 500 };
    while (work > 0) {
        bool is_useful = rounds_of(search, search->current) > rounds;
        if (is_useful && !search->clashes)
            return;
        if (!is_useful || search->moves_left <= 0) {
            if (!begin_attempt(search, rounds))
                return;
            work -= 20.0 * search->people * search->people;
        }
        double left = (double)search->moves_left / (double)search->moves;
        double chance = LAST_CHANCE * pow(FIRST_CHANCE / LAST_CHANCE, left);
        int32_t *closest = &search->closest[search->current];
        for (int32_t i = 0; i < BATCH && search->clashes; i++) {
            try_a_move(search, chance);
            *closest = RC_MIN(*closest, search->clashes);
        }
        search->moves_left -= BATCH;
        work -= BATCH * (30.0 + 12 * search->shape.size);
    }
}

void rc_symmetry_search_collect(const rc_symmetry_search *search, rc_design *design) {
    const rc_symmetry *symmetry = &search->symmetries[search->current];
    if (search->clashes || rounds_of(search, search->current) <= design->rounds)
        return;
    design->rounds = rounds_of(search, search->current);
    int32_t spins = symmetry->spin.order, turns = symmetry->turn.order;
    int32_t turned = RC_MIN(symmetry->base_rounds * turns, design->rounds);
    for (int32_t v = 0; turned < design->rounds && v < design->n; v++)
        design->plan[turned * design->n + v] = v / design->size;
    for (int32_t round = 0; round < turned; round++)
        for (int32_t slot = 0; slot < search->rings; slot++)
            for (int32_t spin = 0; spin < spins; spin++) {
                int32_t base = search->slots[round / turns * search->rings + slot];
                int32_t v = rc_symmetry_image(symmetry, base, spin, round % turns);
                if (v < design->n)
                    design->plan[round * design->n + v] = slot / design->size * spins + spin;
            }
}
