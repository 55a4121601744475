/* How the general state aims moves at the rules that it has broken, and changes their weights. */
#include "../../anneal/prices.h"
#include "general.h"

enum { DRAWS = 32 }; /* to find a color or a vertex of a block */

static bool is_of_a_pair(const rc_general *self, rc_rule rule) {
    return rule.id < self->costs->pairs.rule_count;
}

static bool is_in_block(const rc_general *self, const rc_class_term *term, int32_t v, int32_t block) {
    int32_t color = self->round->color[v];
    return color >= 0 && rc_block_of(term->blocks, color) == block;
}

/* A vertex that could mend a broken class rule: by leaving the block, or by going to `site`. */
static int32_t draw_for_class_rule(rc_general *self, rc_rule rule, int32_t *site) {
    const rc_pair_index *pairs = &self->costs->pairs;
    const rc_class_term *term = &self->costs->classes.terms[rule.a].term;
    int32_t v = term->count ? rc_draw_member(term, &self->random) : 0;
    int32_t block = rule.b, color = term->blocks.of ? -1 : block;
    for (int32_t i = 0; color < 0 && i < DRAWS; i++) {
        int32_t drawn = rc_below(&self->random, pairs->problem->colors);
        color = term->blocks.of[drawn] == block ? drawn : -1;
    }
    if (color < 0 || !term->count || is_in_block(self, term, v, block))
        return v;
    if (self->costs->classes.joining_may_gain && rc_below(&self->random, 2)) {
        *site = pairs->sites.of_color[color];
        return v;
    }
    for (int32_t i = 0; i < DRAWS; i++) {
        int32_t u = term->blocks.of
                        ? rc_draw_member(term, &self->random)
                        : rc_member_in_turn(&self->round->placement.members, pairs->sites.of_color[color]);
        self->state.work += 4;
        if (u >= 0 && is_in_block(self, term, u, block))
            return u;
    }
    return v;
}

static void raise_rule(rc_general *self, rc_round *round, rc_rule rule, rc_reweighing how) {
    double gain =
        rc_raise_rule(&round->rules, rule, rc_weight_gain(how, rc_rule_weight(&round->rules, rule.id)));
    if (is_of_a_pair(self, rule))
        rc_placement_reweigh(&round->placement, rule, gain);
}

/* Rules that hold again lose some of the weight that they gained. */
static void lower_rules(rc_general *self, rc_round *round, rc_reweighing how) {
    rc_rules *rules = &round->rules;
    self->state.work += 8.0 * (1 + rules->raised_count);
    for (int32_t i = rules->raised_count - 1; i >= 0; i--) {
        rc_rule rule = rules->raised[i];
        if (rules->position[rule.id])
            continue;
        double loss = rc_lower_rule(rules, i, rc_weight_loss(how, rules->gained[rule.id]));
        if (is_of_a_pair(self, rule))
            rc_placement_reweigh(&round->placement, rule, -loss);
    }
}

void rc_general_reweigh(rc_state *state, rc_reweighing how) {
    rc_general *self = (rc_general *)state;
    how.step /= state->rule_price; /* weights are multiples of the price here */
    for (rc_round *round = self->rounds; round < self->rounds + self->costs->rounds; round++) {
        lower_rules(self, round, how);
        for (int32_t i = 0; i < round->rules.broken_count; i++)
            raise_rule(self, round, round->rules.broken[i], how);
    }
}

void rc_try_mending(rc_general *self, rc_move_kind kind) {
    const rc_rules *rules = &self->round->rules;
    assert(rules->broken_count > 0);
    rc_rule rule = rules->broken[rc_below(&self->random, rules->broken_count)];
    int32_t v, site = -1;
    if (is_of_a_pair(self, rule))
        v = rc_below(&self->random, 2) ? rule.a : rule.b;
    else
        v = draw_for_class_rule(self, rule, &site);
    double price = rc_try_general_move(self, kind, v, site);
    if (!self->costs->pairs.rules_only || price < 0 || !rules->position[rule.id])
        return;
    if (rc_uniform(&self->random) >=
        (is_of_a_pair(self, rule) ? RC_PAIR_RAISE_CHANCE : RC_CLASS_RAISE_CHANCE))
        return;
    raise_rule(self, self->round, rule, (rc_reweighing){.step = RC_MENDING_RAISE});
    if (++self->raises >= RC_RAISES_A_DECAY) {
        lower_rules(self, self->round, (rc_reweighing){.decay = RC_MENDING_DECAY});
        self->raises = 0;
    }
}
