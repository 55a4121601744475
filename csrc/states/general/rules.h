/* Which of some numbered rules are broken, and how much each weighs. A rule that stays broken gets heavier
 * until something gives way, so all the others can stay cheap (Morris's breakout method, 1993). */
#ifndef RC_RULES_H
#define RC_RULES_H

#include "../../model/instance.h"

typedef struct {
    int32_t id;
    int32_t a, b; /* where to find it: two vertices, or a class term and a block */
} rc_rule;

typedef struct {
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
    return 1.0 + rules->gained[id];
}

static inline void rc_mark_rule(rc_rules *rules, rc_rule rule, bool is_broken) {
    int32_t position = rules->position[rule.id];
    if (is_broken && !position) {
        rules->broken[rules->broken_count++] = rule;
        rules->position[rule.id] = rules->broken_count;
    } else if (!is_broken && position) {
        rc_rule last = rules->broken[position - 1] = rules->broken[--rules->broken_count];
        rules->position[last.id] = position;
        rules->position[rule.id] = 0;
    }
}

/* Adds about `step` and `growth` of its weight to a rule, and returns exactly how much. */
static inline double rc_raise_rule(rc_rules *rules, rc_rule rule, double step, double growth) {
    const double HEAVIEST = 1 << 17; /* a float still holds the sixty-fourths */
    double gained = rules->gained[rule.id];
    double change = fmin(ceil(64 * (step + growth * (1 + gained))) / 64, HEAVIEST - gained);
    if (!gained && change > 0)
        rules->raised[rules->raised_count++] = rule;
    rules->gained[rule.id] = (float)(gained + change);
    return change;
}

/* Takes about `decay` of what it has gained from raised[i], and returns exactly how much. The last of the
 * raised may take its place. */
static inline double rc_lower_rule(rc_rules *rules, int32_t i, double decay) {
    float *gained = &rules->gained[rules->raised[i].id];
    double loss = fmin(ceil(64 * decay * *gained) / 64, *gained);
    if (!(*gained -= (float)loss))
        rules->raised[i] = rules->raised[--rules->raised_count];
    return loss;
}

#endif
