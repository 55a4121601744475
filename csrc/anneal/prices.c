#include "prices.h"

#define LEAST_STEP 0.004 /* of a run, between changes of the price: the faults are averaged over it */
#define PATIENCE 20      /* work between changes, in what a change takes */
#define LARGEST_GAIN 0.2
/* When the end is near and nothing valid was seen, the price rises by this many e-folds a run. */
#define URGENCY 30
#define URGENT_STEP 0.01
#define URGENT_PATIENCE 2

/* How many rules should be broken at this point of the run, on average. */
static double wanted_faults(const rc_state *state) {
    double left = fmax(0, 1 - state->progress / RC_RULES_WHOLE);
    return state->recipe.broken * state->vertices * left * left + RC_LINGERING_FAULTS;
}

static void steer_common_price(rc_state *state) {
    rc_price_control *control = &state->prices;
    double step = state->progress - control->progress, work = state->work - control->work;
    control->fault_sum += state->faults;
    control->ticks++;
    bool is_urgent = state->progress > RC_RULES_WHOLE && state->faults && state->best_energy == INFINITY;
    if (step < (is_urgent ? URGENT_STEP : LEAST_STEP) ||
        work < (is_urgent ? URGENT_PATIENCE : PATIENCE) * state->repricing_work)
        return;
    double slack = 1 + state->unseen_faults;
    double error = log((control->fault_sum / control->ticks + slack) / (wanted_faults(state) + slack));
    double haste = state->progress < RC_SETTLING ? 3 : 1;
    double e_folds = error * fmin(LARGEST_GAIN, haste * RC_RULE_PRICE_GAIN * step);
    state->rule_price *= exp(is_urgent ? fmax(e_folds, URGENCY * step) : e_folds);
    control->progress = state->progress;
    control->work = state->work;
    control->fault_sum = control->ticks = 0;
}

static void reweigh(rc_state *state) {
    rc_price_control *control = &state->prices;
    double before = state->work;
    if (state->progress < control->next_reweighing || before < control->work_before_reweighing)
        return;
    control->next_reweighing = state->progress + 1.0 / RC_REWEIGHINGS;
    double growth = RC_LATE_GROWTH * pow(state->progress, 6) / (1 + state->faults);
    state->kind->reweigh(state,
                         (rc_reweighing){RC_WEIGHT_RAISE * state->temperature, growth, RC_WEIGHT_DECAY});
    /* So reweighing takes a third of the work at most. */
    control->work_before_reweighing = state->work + 2 * (state->work - before);
}

void rc_steer_prices(rc_state *state) {
    assert(state->rule_price > 0);
    if (state->kind->reweigh)
        reweigh(state);
    steer_common_price(state);
}
