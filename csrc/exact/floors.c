/* The least that each term can cost by itself, whatever the coloring. */
#include "bounds.h"

enum { PRICE_STEPS = 64 };
#define MOST_UNITS 0x1p40 /* in all the amounts; with more, totals are as good as continuous */

double rc_least_pair_cost(const rc_pair_term *term, int64_t pair) {
    double weight = term->shape == RC_TABLE ? term->weights[pair] : 0;
    return weight * (weight > 0 ? term->least : term->most);
}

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
        units += squared_distance(self, range, units + 1) - price < squared_distance(self, range, units);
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
        *(left_over > 0 ? &low : &high) = price;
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

static double least_range_breach(const rc_class_term *term) {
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

/* Each kind is present somewhere, and a block has one for nothing. */
static double least_variety(const rc_class_term *term, bool *is_present) {
    double kinds = 0;
    for (int64_t i = 0; i < term->count; i++)
        if (term->amounts[i] > 0 && term->kinds[i] >= 0 && !is_present[term->kinds[i]]) {
            is_present[term->kinds[i]] = true;
            kinds++;
        }
    return fmax(kinds - term->blocks.count, 0);
}

/* The commonest kinds of all blocks together have no more holders than the largest kinds, one for each. */
static double least_outsiders(const rc_class_term *term, double *totals) {
    double magnitude = 0;
    for (int64_t i = 0; i < term->count; i++) {
        totals[rc_slot_of(term, i)] += term->amounts[i];
        magnitude += term->amounts[i];
    }
    int32_t kinds = term->width - 1, left_out = RC_MAX(kinds - term->blocks.count, 0);
    double outsiders = totals[0] - (term->slack ? magnitude * (double)term->count * 0x1p-52 : 0);
    rc_partition_smallest(totals + 1, kinds, left_out);
    for (int32_t kind = left_out; kind < kinds; kind++)
        outsiders -= totals[kind + 1];
    return fmax(outsiders, 0);
}

double rc_least_class_cost(rc_run *run, const rc_class_term *term) {
    rc_arena scratch = {0};
    double breach = 0;
    if (term->shape == RC_RANGE) {
        breach = least_range_breach(term);
    } else if (term->shape == RC_LONE) {
        breach = term->count == 1 && term->amounts[0] == 1;
    } else if (term->shape == RC_VARIETY) {
        bool *is_present = RC_NEW(&scratch, bool, term->width);
        breach = is_present ? least_variety(term, is_present) : 0;
    } else {
        double *totals = RC_NEW(&scratch, double, term->width);
        breach = totals ? least_outsiders(term, totals) : 0;
    }
    rc_run_allocated(run, &scratch);
    rc_arena_free(&scratch);
    rc_run_spend(run, 100 + 20.0 * (double)term->count + 20.0 * term->range_count);
    return breach ? term->cost * breach : 0;
}

double rc_least_pair_costs(const rc_terms *terms) {
    double gains = 0, costs = 0, count = 0;
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int64_t i = 0; i < terms->pairs[t].count; i++, count++) {
            double least = rc_least_pair_cost(&terms->pairs[t], i);
            *(least < 0 ? &gains : &costs) += least;
        }
    return costs + gains - (costs - gains) * (count + 1) * 0x1p-53;
}

double rc_least_class_costs(rc_run *run) {
    const rc_terms *terms = &run->problem->terms;
    double total = 0;
    for (int32_t t = 0; t < terms->class_count && !rc_run_aborted(run); t++) {
        double least = rc_least_class_cost(run, &terms->classes[t]);
        total += least < INFINITY ? least : 0;
    }
    return total * (1 - terms->class_count * 0x1p-53);
}

rc_error rc_bound_terms(rc_solver *solver, double *bound) {
    rc_run run;
    rc_error error = rc_run_open(&run, solver, INFINITY);
    if (error)
        return error;
    *bound = rc_least_pair_costs(&solver->problem.terms) + rc_least_class_costs(&run);
    *bound -= fabs(*bound) * 0x1p-52;
    return rc_run_close(&run);
}
