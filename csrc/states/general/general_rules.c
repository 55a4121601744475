/* How the general state prices the rules that it has broken, and aims moves at them. */
#include "../../anneal/schedule.h"
#include "general.h"

enum { DRAWS = 32 }; /* to find a color or a vertex of a block */

/* A vertex that could mend a broken class rule: by leaving the block, or by going to `site`. */
static int32_t draw_for_class_rule(rc_general *self, rc_rule rule, int32_t *site) {
    const rc_pair_index *pairs = &self->costs->pairs;
    const rc_class_term *term = &self->costs->classes.terms[rule.a].term;
    int32_t v =
        term->count ? term->vertices[rc_below(&self->random, (int32_t)RC_MIN(term->count, INT32_MAX))] : 0;
    int32_t color = term->blocks.of ? -1 : rule.b;
    for (int32_t i = 0; color < 0 && i < DRAWS; i++) {
        int32_t drawn = rc_below(&self->random, pairs->problem->colors);
        color = term->blocks.of[drawn] == rule.b ? drawn : -1;
    }
    if (color < 0 || rc_block_of(term->blocks, self->color[v]) == rule.b)
        return v;
    if (self->costs->classes.joining_may_gain && rc_bits(&self->random) & 1) {
        *site = pairs->site_of[color];
        return v;
    }
    for (int32_t i = 0; i < DRAWS; i++) {
        int32_t u = term->blocks.of
                        ? term->vertices[rc_below(&self->random, (int32_t)RC_MIN(term->count, INT32_MAX))]
                        : rc_next_member(&self->placement, pairs->site_of[color]);
        self->state.work += 4;
        if (u < 0 || rc_block_of(term->blocks, self->color[u]) == rule.b)
            return u < 0 ? v : u;
    }
    return v;
}

static void raise_rule(rc_general *self, rc_rules *rules, rc_rule rule, double step, double growth) {
    double change = rc_raise_rule(rules, rule, step, growth);
    if (rules == &self->placement.rules)
        rc_placement_reweigh(&self->placement, rule, change);
}

/* Rules that are whole again lose some of the weight that they gained. */
static void lower_rules(rc_general *self, double decay) {
    rc_rules *both[] = {&self->placement.rules, &self->totals.rules};
    for (int side = 0; side < 2; side++)
        for (int32_t i = both[side]->raised_count - 1; i >= 0; i--) {
            rc_rule rule = both[side]->raised[i];
            double loss = both[side]->position[rule.id] ? 0 : rc_lower_rule(both[side], i, decay);
            if (loss && !side)
                rc_placement_reweigh(&self->placement, rule, -loss);
            self->state.work += 8;
        }
}

void rc_try_mending(rc_general *self, rc_move_kind kind) {
    int32_t drawn = rc_below(&self->random, rc_general_faults(self)), site = -1;
    int32_t of_pairs = self->placement.rules.broken_count;
    rc_rules *rules = drawn < of_pairs ? &self->placement.rules : &self->totals.rules;
    rc_rule rule = rules->broken[drawn < of_pairs ? drawn : drawn - of_pairs];
    int32_t v = drawn >= of_pairs            ? draw_for_class_rule(self, rule, &site)
                : rc_bits(&self->random) & 1 ? rule.a
                                             : rule.b;
    double change = rc_try_general_move(self, kind, v, site);
    if (!self->costs->pairs.rules_only || change < 0 || !rules->position[rule.id])
        return;
    if (rc_uniform(&self->random) >= (drawn < of_pairs ? RC_PAIR_RAISE_CHANCE : RC_CLASS_RAISE_CHANCE))
        return;
    raise_rule(self, rules, rule, RC_MENDING_RAISE, 0);
    if (++self->raises >= RC_RAISES_A_DECAY) {
        lower_rules(self, RC_MENDING_DECAY);
        self->raises = 0;
    }
}

/* Late in a run the rules must hold: a weight that rises and falls would act as heat. */
static void steer_rule_price(rc_general *self, double step) {
    rc_state *state = &self->state;
    double price = self->placement.rule_price, strict = RC_STRICT_PRICE * state->setting.temperature;
    double wanted = rc_wanted_faults(state, self->costs->pairs.n, RC_GENERAL_WHOLE);
    double gain = RC_GENERAL_PRICE_GAIN * step * (state->progress < RC_SETTLING ? 3 : 1);
    if (state->progress < RC_GENERAL_WHOLE)
        price *= exp(fmin(0.2, gain) * log((rc_general_faults(self) + 1) / (wanted + 1)));
    else
        price = state->is_valid ? strict : price * exp(fmin(0.2, gain));
    rc_set_rule_price(self, fmin(fmax(price, state->temperature), strict));
    if (state->steered < RC_SETTLING)
        state->settled.rule_price = self->placement.rule_price;
}

static void reweigh(rc_general *self) {
    rc_state *state = &self->state;
    rc_rules *both[] = {&self->placement.rules, &self->totals.rules};
    double step = RC_RULE_RAISE * state->temperature / self->placement.rule_price;
    if (state->progress < self->next_reweighing)
        return;
    self->next_reweighing = state->progress + 1.0 / RC_REWEIGHINGS;
    lower_rules(self, RC_RULE_DECAY);
    for (int side = 0; side < 2; side++)
        for (int32_t i = 0; i < both[side]->broken_count; i++)
            raise_rule(self, both[side], both[side]->broken[i], step, RC_RULE_GROWTH);
}

void rc_steer_rules(rc_general *self, double step) {
    if (self->state.recipe.broken)
        steer_rule_price(self, step);
    reweigh(self);
}
