/* A block's breach is the square of its total's distance from a range. */
#include "range.h"

enum { PRICE_STEPS = 64 };
#define MOST_UNITS 0x1p40 /* in all the amounts; with more, totals are as good as continuous */

static double breach_of(const rc_class_term *term, int32_t block, const double *totals) {
    return rc_range_breach(term, block, *totals);
}

/* A range that is missed by one usual amount is as bad as a conflict, and a near miss half as bad. */
static double severity(double breach, double unit) {
    return 0.5 + 0.5 * sqrt(breach) / unit;
}

/* ---- The floor of any coloring. ---- */

/* A grand total, to be split between the blocks. */
typedef struct {
    const rc_class_term *term;
    double sign;   /* -1 mirrors everything, so that a shortage can be treated as an excess */
    double unit;   /* every total is a multiple of this */
    double units;  /* in the grand total */
    double copies; /* of each range */
} split;

static double upper_limit(const split *self, int32_t range) {
    return self->sign > 0 ? self->term->most[range] : -self->term->least[range];
}

static double squared_distance(const split *self, int32_t range, double units) {
    double total = self->sign * units * self->unit;
    double distance = fmax(fmax(self->term->least[range] - total, total - self->term->most[range]), 0);
    return distance * distance;
}

/* The Lagrangian bound, when each block is paid `price` a unit and takes as many as suit it. */
static double priced_breach(const split *self, double price, double *left_over) {
    double breach = 0;
    *left_over = self->sign * self->units;
    for (int32_t range = 0; range < self->term->range_count; range++) {
        double units = floor((upper_limit(self, range) + price / self->unit / 2) / self->unit);
        if (squared_distance(self, range, units + 1) - price < squared_distance(self, range, units))
            units++;
        breach += self->copies * squared_distance(self, range, units);
        *left_over -= self->copies * units;
    }
    double paid = price * *left_over;
    return breach + paid - (paid ? RC_BOUND_ROUNDING * (breach + fabs(paid)) : 0);
}

/* The breach is convex in each total, so the best price gives the least over all splits into whole units. */
static double least_excess(const split *self, double excess) {
    double left_over, best = priced_breach(self, 0, &left_over);
    double low = 0, high = 2 * self->unit * (fmax(excess, 0) + 2 * self->unit);
    for (int step = left_over > 0 ? 0 : PRICE_STEPS; step < PRICE_STEPS; step++) {
        double price = (low + high) / 2;
        best = fmax(best, priced_breach(self, price, &left_over));
        if (left_over > 0)
            low = price;
        else
            high = price;
    }
    return best;
}

/* Euclid's algorithm is exact in floating point. */
static double common_divisor(double a, double b) {
    while (b) {
        double rest = fmod(a, b);
        a = b;
        b = rest;
    }
    return a;
}

static double least_breach(rc_arena *scratch, const rc_class_term *term) {
    (void)scratch;
    double total = 0, magnitude = 0, unit = 0, blocks = term->blocks.count, breach = 0;
    for (int64_t i = 0; i < term->count; i++) {
        total += term->amounts[i];
        magnitude += fabs(term->amounts[i]);
        if (magnitude < MOST_UNITS * unit || !unit)
            unit = common_divisor(fabs(term->amounts[i]), unit);
    }
    bool has_units = magnitude < MOST_UNITS * unit;
    /* A total within the slack of its range pays nothing, and the grand total is rounded. */
    double slack =
        has_units ? 2 * term->slack : (2 * RC_RANGE_SLACK + (double)term->count * 0x1p-52) * magnitude;
    split self = {.term = term, .unit = unit, .copies = blocks / term->range_count};
    for (int64_t i = 0; has_units && i < term->count; i++)
        self.units += term->amounts[i] / unit;
    for (self.sign = -1; self.sign <= 1; self.sign += 2) {
        double room = 0, scale = 0;
        for (int32_t range = 0; range < term->range_count; range++) {
            room += self.copies * upper_limit(&self, range);
            scale += self.copies * fabs(upper_limit(&self, range));
        }
        double excess = self.sign * total - room, sure = excess - slack - term->range_count * 0x1p-52 * scale;
        if (has_units && scale < MOST_UNITS * unit)
            breach = fmax(breach, least_excess(&self, excess));
        else if (sure > 0)
            breach = fmax(breach, sure * sure / blocks);
    }
    return fmax(breach - blocks * slack * slack, 0);
}

/* ---- The floor of a partial coloring. ---- */

static double square_above(double distance, double allowance) {
    return distance > allowance ? distance * distance : 0;
}

/* The squared distances of the totals below their ranges, or with a sign of -1 above them. Each block could
 * get all the amounts that help it, and all blocks together get those only once. */
static double least_shortage(const rc_class_term *term, const rc_partial_totals *sums, double sign,
                             double help) {
    const double *limits = sign > 0 ? term->least : term->most;
    double each = 0, missing = 0, needy = 0;
    for (int32_t block = 0; block < term->blocks.count; block++) {
        double distance = sign * (limits[term->range_count > 1 ? block : 0] - sums->totals[block]);
        if (distance > 0) {
            each += square_above(distance - help, sums->allowance);
            missing += distance;
            needy++;
        }
    }
    double allowance = needy * (sums->allowance + 0x1p-51 * missing);
    return needy > 1 ? fmax(each, square_above(missing - help - allowance, 0) / needy) : each;
}

static double partial_floor(const rc_class_term *term, const rc_partial_totals *sums) {
    return least_shortage(term, sums, 1, sums->rise[0]) + least_shortage(term, sums, -1, sums->fall);
}

const rc_class_shape RC_RANGE = {.name = "range",
                                 .breach = breach_of,
                                 .has_ranges = true,
                                 .only_grows = true,
                                 .severity = severity,
                                 .floor = least_breach,
                                 .partial_floor = partial_floor};
