#include "schedule.h"

#include "prices.h"

#define RECENT 400 /* the recent energy looks back over one such part of a run */

bool rc_anneal_begin(rc_state *state, rc_recipe recipe, rc_setting setting, double length,
                     const int32_t *start) {
    state->recipe = recipe;
    state->setting = state->settled = setting;
    state->length = length;
    state->temperature = setting.temperature;
    if (!recipe.hot && setting.temperature)
        state->temperature = rc_ladder_temperature(&setting.ladder, recipe.skipped);
    RC_ZERO(&state->record, 1);
    state->rule_price = setting.rule_price;
    state->prices = (rc_price_control){.work = state->work};
    state->progress = state->steered = state->recent_energy = state->uphill = 0;
    state->keeps = state->is_repairing = state->was_stuck = state->is_done = state->is_unfinished = false;
    state->best_energy = INFINITY;
    return state->kind->begin(state, start);
}

/* The factor for the temperature, after `step` of a run in which the state had this acceptance rate. */
static double cooling(const rc_state *state, double step, double acceptance) {
    const rc_recipe *recipe = &state->recipe;
    double progress = state->progress;
    if (!recipe->hot)
        return rc_ladder_temperature(&state->setting.ladder,
                                     recipe->skipped + (1 - recipe->skipped) * progress) /
               state->temperature;
    if (progress > RC_QUENCH && state->is_valid)
        return exp(-RC_QUENCH_E_FOLDS * fmin(step, progress - RC_QUENCH) / (1 - RC_QUENCH));
    double wanted = recipe->hot * pow(recipe->cold / recipe->hot, progress / RC_QUENCH);
    double gain = fmin(0.15, RC_TEMPERATURE_GAIN * step * (progress < RC_SETTLING ? 4 : 1));
    return exp(gain * fmax(1 - acceptance / wanted, -2));
}

static void steer(rc_state *state, double visits) {
    double step = state->progress - state->steered;
    state->keeps |= state->progress > RC_SETTLING;
    if (!state->recipe.hot && isfinite(state->cost))
        rc_record_cooling(&state->record, state->progress, state->temperature, state->cost, state->uphill,
                          visits);
    if (state->recipe.broken)
        rc_steer_prices(state);
    state->kind->adjust(state, cooling(state, step, state->uphill / visits), step);
    if (state->steered < RC_SETTLING && state->recipe.broken)
        state->settled.rule_price = state->rule_price;
    if (state->steered < RC_SETTLING && state->recipe.hot)
        state->settled.temperature = state->temperature;
    state->recent_energy += fmin(1, RECENT * step) * (state->energy - state->recent_energy);
    state->steered = state->progress;
    state->uphill = 0;
}

void rc_anneal_advance(rc_state *state, double work, double progress) {
    double from = state->progress, began = state->work;
    for (double done = 0; done < work && !state->is_done;) {
        /* A remainder far below 1 would vanish when added to a state's count, and never be worked off. */
        double visits = state->kind->sweep(state, fmin(state->tick, fmax(work - done, 1)));
        done = state->work - began;
        state->progress = from + (progress - from) * fmin(1, done / work);
        if (visits > 0)
            steer(state, visits);
    }
}

rc_setting rc_learned_setting(const rc_state *state) {
    rc_setting setting = state->settled;
    if (!state->recipe.hot)
        rc_learn_ladder(&setting.ladder, &state->record, state->vertices);
    return setting;
}
