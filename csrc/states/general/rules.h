/* Which of a coloring's rules are broken, and how much each weighs. anneal/prices.h says why weights change.
 */
#ifndef RC_RULES_H
#define RC_RULES_H

#include "../../model/instance.h"

typedef struct {
    int32_t id;   /* those of pairs come first, and then those of classes */
    int32_t a, b; /* where to find it: two vertices, or a class term and a block */
} rc_rule;

typedef struct {
    double price;      /* of a fault of weight 1 */
    float *gained;     /* by id: its weight is 1 more. Multiples of 1/64, so that sums of weights are exact */
    int32_t *position; /* by id: 1 more than its place in `broken`, or 0 */
    rc_rule *broken, *raised;
    int32_t broken_count, raised_count;
} rc_rules;

static inline rc_rules rc_rules_new(rc_arena *arena, int64_t count) {
    rc_rules rules = {0};
    rules.gained = RC_NEW(arena, float, count);
    rules.position = RC_NEW(arena, int32_t, count);
    rules.broken = RC_NEW(arena, rc_rule, count);
    rules.raised = RC_NEW(arena, rc_rule, count);
    return rules;
}

static inline void rc_rules_clear(rc_rules *rules) {
    while (rules->broken_count)
        rules->position[rules->broken[--rules->broken_count].id] = 0;
    while (rules->raised_count)
        rules->gained[rules->raised[--rules->raised_count].id] = 0;
}

static inline double rc_rule_weight(const rc_rules *rules, int32_t id) {
    return rules->raised_count ? 1.0 + rules->gained[id] : 1;
}

static inline void rc_mark_rule(rc_rules *rules, rc_rule rule, bool is_broken) {
    int32_t position = rules->position[rule.id];
    if (is_broken && !position) {
        rules->broken[rules->broken_count++] = rule;
        rules->position[rule.id] = rules->broken_count;
    } else if (!is_broken && position) {
        rc_rule last = rules->broken[--rules->broken_count];
        rules->broken[position - 1] = last;
        rules->position[last.id] = position;
        rules->position[rule.id] = 0;
    }
}

/* Adds about this much to a rule's weight, and returns exactly how much. */
static inline double rc_raise_rule(rc_rules *rules, rc_rule rule, double gain) {
    const double HEAVIEST = 1 << 17; /* a float still holds the sixty-fourths */
    double gained = rules->gained[rule.id];
    gain = fmin(ceil(64 * gain) / 64, HEAVIEST - gained);
    if (gained == 0 && gain > 0)
        rules->raised[rules->raised_count++] = rule;
    rules->gained[rule.id] = (float)(gained + gain);
    return gain;
}

/* Takes about this much from raised[i], and returns exactly how much. The last of the raised may take its
 * place. */
static inline double rc_lower_rule(rc_rules *rules, int32_t i, double loss) {
    float *gained = &rules->gained[rules->raised[i].id];
    loss = fmin(ceil(64 * loss) / 64, *gained);
    *gained -= (float)loss;
    if (*gained == 0)
        rules->raised[i] = rules->raised[--rules->raised_count];
    return loss;
}

#endif
