#include "symmetry.h"

/* A design that is this many rounds short is still a good start, if the whole cannot be found. */
#define MOST_MISSING 2

static int32_t add(rc_cycles cycles, int32_t a, int32_t b) {
    if (!cycles.is_split)
        return (a + b) % cycles.order;
    int32_t sum = 0;
    for (int32_t place = 1, prime = 2; place < cycles.order; place *= prime) {
        while (cycles.order / place % prime)
            prime++;
        sum += (a / place + b / place) % prime * place;
    }
    return sum;
}

int32_t rc_symmetry_image(const rc_symmetry *symmetry, int32_t v, int32_t spin, int32_t turn) {
    int32_t spins = symmetry->spin.order, turns = symmetry->turn.order, ring = v / spins;
    if (ring < symmetry->moving_rings)
        ring = ring / turns * turns + add(symmetry->turn, ring % turns, turn);
    return ring * spins + add(symmetry->spin, v % spins, spin);
}

/* Splitting gives another group only if some prime divides the order twice. */
static int32_t forms_of(int32_t order) {
    for (int32_t root = 2; root * root <= order; root++)
        if (order % (root * root) == 0)
            return 2;
    return 1;
}

/* Whether there are enough people for everyone to meet new ones. Nobody meets their own ring in the turned
 * rounds, and those in fixed rings never meet each other. */
static bool has_room(const rc_design *design, int32_t spins, int32_t fixed_rings, int32_t rounds) {
    int32_t others = design->groups * design->size - RC_MAX(fixed_rings, 1) * spins;
    return fixed_rings * spins <= design->groups && rounds * (design->size - 1) <= others;
}

int32_t rc_list_symmetries(const rc_design *design, rc_symmetry *list, int32_t most) {
    int32_t count = 0, people = design->groups * design->size;
    for (int32_t spins = design->groups; spins >= 1; spins--)
        for (int32_t turns = 1; design->groups % spins == 0 && turns <= people / spins; turns++) {
            bool has_ring_round = spins % design->size == 0 && people - design->n <= 1;
            int32_t rings = people / spins, wanted = design->wanted - has_ring_round;
            int32_t fewest = RC_MAX((wanted - MOST_MISSING + turns - 1) / turns, 1);
            int32_t spin_forms = forms_of(spins), forms = spin_forms * forms_of(turns);
            for (int32_t fixed = rings % turns; fixed < (turns > 1 ? rings : 1); fixed += turns)
                for (int32_t base = fewest; base <= (wanted + turns - 1) / turns; base++)
                    for (int32_t form = 0; form < forms && count < most; form++)
                        if (spins * turns > 1 && has_room(design, spins, fixed, base * turns))
                            list[count++] = (rc_symmetry){.spin = {spins, form % spin_forms != 0},
                                                          .turn = {turns, form / spin_forms != 0},
                                                          .moving_rings = rings - fixed,
                                                          .base_rounds = base,
                                                          .has_ring_round = has_ring_round};
        }
    return count;
}

void rc_classify_pairs(const rc_symmetry *symmetry, const rc_design *design, int32_t *class_of,
                       int32_t *uses) {
    int32_t people = design->groups * design->size, classes = 0;
    for (int32_t pair = 0; pair < people * people; pair++)
        class_of[pair] = -1;
    for (int32_t u = 0; u < people; u++)
        for (int32_t v = 0; v < u; v++) {
            if (class_of[u * people + v] >= 0)
                continue;
            bool barred = false;
            for (int32_t spin = 0; spin < symmetry->spin.order; spin++)
                for (int32_t turn = 0; turn < symmetry->turn.order; turn++) {
                    int32_t a = rc_symmetry_image(symmetry, u, spin, turn);
                    int32_t b = rc_symmetry_image(symmetry, v, spin, turn);
                    /* A pair that is its own image would meet twice, and stand-ins must not meet. */
                    barred |= class_of[a * people + b] >= 0 || RC_MIN(a, b) >= design->n;
                    class_of[a * people + b] = class_of[b * people + a] = classes;
                }
            uses[classes++] = barred;
        }
}
