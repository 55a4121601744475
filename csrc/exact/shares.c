/* The bound by shares: each vertex pays half of its pairs with its classmates, at least the cheapest ones. */
#include <stdlib.h>

#include "bounds.h"

enum { PRICE_STEPS = 30 };

void rc_add_share_row(rc_shares *table, double *penalties, int32_t length, int32_t own) {
    double *least = table->least + (size_t)table->rows++ * (size_t)table->width, sum = 0;
    penalties[own] = -INFINITY; /* the vertex itself comes first, whatever the signs of the others */
    rc_partition_smallest(penalties, length, table->width);
    qsort(penalties, (size_t)table->width, sizeof *penalties, rc_ascending);
    penalties[0] = 0;
    for (int32_t i = 0; i < table->width; i++) {
        sum += penalties[i] / 2;
        least[i] = sum;
    }
}

/* The bound at a price a class, and how many classes the vertices would fill at that price. */
static double priced_bound(const rc_shares *table, int32_t colors, double price, double *classes) {
    double total = 0, magnitude = 0;
    *classes = 0;
    for (int32_t v = 0; v < table->rows; v++) {
        const double *least = table->least + (size_t)v * (size_t)table->width;
        int32_t size = RC_MAX(1, RC_MIN(table->fewest, table->width));
        while (size < table->width && least[size] + price / (size + 1) <= least[size - 1] + price / size)
            size++;
        /* Past the table's width nothing is known but that costs do not fall. */
        double share = size == table->width && size < table->most ? 0 : 1.0 / size;
        total += least[size - 1] + price * share;
        /* The terms of `least` rise, so none of its partial sums is below `size` times the first. */
        magnitude += fabs(least[size - 1]) + price * share - (size > 1 ? size * RC_MIN(least[1], 0) : 0);
        *classes += share;
    }
    double rounding = magnitude * (RC_BOUND_ROUNDING + table->rows * 0x1p-51);
    return total < INFINITY ? total - rounding - price * colors : -INFINITY;
}

double rc_share_bound(const rc_shares *table, int32_t colors) {
    double classes, best = priced_bound(table, colors, 0, &classes), low = -60, high = 30, unit = 0;
    for (size_t i = 0; i < (size_t)table->rows * (size_t)table->width; i++)
        unit = table->least[i] < INFINITY ? fmax(unit, fabs(table->least[i])) : unit;
    for (int step = 0; step < PRICE_STEPS && unit > 0; step++) {
        double middle = (low + high) / 2;
        best = fmax(best, priced_bound(table, colors, unit * exp2(middle), &classes));
        *(classes > colors ? &low : &high) = middle;
    }
    return best;
}
