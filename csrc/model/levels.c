#include "levels.h"

#include <stdlib.h>

#include "../base/sorting.h"
#include "shapes.h"

/* The least sum of the squares of so many totals that add up to `sum`. */
static double least_squares(double sum, int32_t totals, bool are_whole) {
    if (!are_whole)
        return sum * sum / totals;
    double larger = fmod(sum, totals), level = (sum - larger) / totals;
    return (totals - larger) * level * level + larger * (level + 1) * (level + 1);
}

rc_levels rc_level_out(double *weights, int32_t n, int32_t colors) {
    rc_levels levels = {0};
    double sum = 0, squares = 0;
    bool are_whole = true;
    qsort(weights, (size_t)n, sizeof *weights, rc_ascending);
    /* The lightest i + 1 share the colors that the heavier ones leave, if none of them is above the level. */
    for (int32_t i = 0; i < n; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
        are_whole = are_whole && weights[i] == floor(weights[i]) && sum < 0x1p53;
        int32_t shared = colors - (n - 1 - i);
        if (shared < 1 || weights[i] > sum / shared)
            continue;
        double least = least_squares(sum, shared, are_whole);
        bool is_exact = are_whole && least < 0x1p53;
        if (!is_exact)
            least *= 1 - RC_BOUND_ROUNDING - n * 0x1p-51;
        levels =
            (rc_levels){.level = sum / shared, .is_whole = are_whole, .bound = fmax(least - squares, 0) / 2};
    }
    return levels;
}
