/* How the general state finds its temperatures: first from a sample of moves, and then from its trials. */
#include "general.h"

#define SAMPLES 2000

rc_setting rc_measure_setting(rc_general *self) {
    const rc_pair_index *pairs = &self->costs->pairs;
    rc_placement *placement = &self->placement;
    double norm = 0, logarithms = 0, count = 0;
    rc_set_rule_price(self, 1e-300);
    for (int32_t i = 0; i < SAMPLES; i++) {
        int32_t v = rc_below(&self->random, pairs->n),
                color = rc_below(&self->random, pairs->problem->colors);
        double change = rc_site_price(placement, v, pairs->site_of[color]) -
                        rc_site_price(placement, v, placement->site[v]) +
                        rc_totals_price_move(&self->totals, v, self->color[v], color, INFINITY);
        if (pairs->surcharges)
            change += pairs->surcharges[(size_t)v * (size_t)pairs->problem->colors + (size_t)color];
        if (fabs(change) > 1e-200 && fabs(change) < INFINITY) {
            norm = hypot(norm, change);
            logarithms += log(fabs(change));
            count++;
        }
    }
    double mean = count ? norm / sqrt(count) : 1, usual = count ? exp(logarithms / count) : 1;
    double first = RC_GENERAL_HOT * mean;
    return (rc_setting){
        .temperature = first, .last_temperature = fmin(first, usual) / 100, .rule_price = 10 * first};
}

/* A long run may begin where a part of this one's fall in cost lay behind it. Above that, all is random. */
static void learn_useful_temperature(rc_general *self) {
    rc_state *state = &self->state;
    double cost = rc_general_cost(self), hot = cost;
    int32_t last = self->windows = RC_MIN(self->windows + 1, RC_WINDOWS);
    self->history[last - 1].temperature = state->temperature;
    self->history[last - 1].cost = cost;
    /* The first windows may still have the cost of a poor start. */
    for (int32_t i = (int32_t)(RC_SETTLING * RC_WINDOWS); i < last; i++)
        hot = fmax(hot, self->history[i].cost);
    double threshold = hot - RC_SKIPPED_FALL * (hot - fmin(cost, state->best_energy));
    while (last > 1 && self->history[last - 1].cost < threshold)
        last--;
    double useful = cost < threshold ? RC_REHEATING * self->history[last - 1].temperature : INFINITY;
    state->settled.useful_temperature =
        fmin(fmax(useful, state->setting.temperature / RC_MOST_SKIPPED), state->setting.temperature);
}

/* The next run hurries from where few moves passed in this one, and ends where none did, or lower down if
 * they never stopped. */
static void learn_last_temperatures(rc_general *self) {
    rc_state *state = &self->state;
    rc_setting *next = &state->settled;
    double rate = (self->worsening - 1) / self->window_tries;
    double below = state->temperature / (state->progress + 2.0 / RC_WINDOWS > RC_QUENCH ? 10 : 1.2);
    if (rate > RC_SLUGGISH_RATE && state->progress < RC_QUENCH)
        next->sluggish_temperature = below;
    if (rate > RC_FROZEN_RATE && state->progress < RC_QUENCH)
        next->last_temperature = fmax(below, 1e-12 * state->setting.temperature);
    next->last_temperature = fmin(next->last_temperature, next->useful_temperature / 10);
}

void rc_learn_temperatures(rc_general *self) {
    learn_useful_temperature(self);
    learn_last_temperatures(self);
}
