#include "compatible.h"

#include "../base/bitset.h"

static void extend(rc_compatible_search *search, uint64_t chosen, uint64_t candidates, double size,
                   double value) {
    if (size >= search->least && value > search->best_value) {
        search->best = chosen;
        search->best_value = value;
    }
    double size_in_reach = size, value_in_reach = value;
    for (uint64_t rest = candidates; rest; rest &= rest - 1) {
        int32_t i = rc_lowest_bit(rest);
        search->steps_left--;
        if (size + search->size[i] > search->most) {
            candidates ^= (uint64_t)1 << i;
            continue;
        }
        size_in_reach += search->size[i];
        value_in_reach += search->value[i];
    }
    while (candidates && size_in_reach >= search->least && value_in_reach > search->best_value &&
           search->steps_left > 0) {
        uint64_t first = candidates & search->first;
        int32_t i = rc_lowest_bit(first ? first : candidates);
        uint64_t bit = (uint64_t)1 << i;
        candidates ^= bit;
        search->steps_left -= 4;
        extend(search, chosen | bit, candidates & ~search->conflicts[i], size + search->size[i],
               value + search->value[i]);
        size_in_reach -= search->size[i];
        value_in_reach -= search->value[i];
    }
}

void rc_find_compatible_set(rc_compatible_search *search, uint64_t candidates) {
    extend(search, 0, candidates, 0, 0);
}
