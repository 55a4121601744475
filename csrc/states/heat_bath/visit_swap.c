/* A swap for the passes that keep no table. Without it nothing could move between classes that are full. */
#include "visit.h"

/* What v would pay in a color, if `absent` had left it. */
static double cost_without(rc_visitor *visitor, int32_t v, int32_t color, int32_t absent) {
    const rc_instance *instance = visitor->problem->instance;
    const int32_t *colors = visitor->color;
    double cost = rc_has_preferences(visitor->problem) ? rc_color_cost(visitor->problem, v, color) : 0;
    if (instance->storage == RC_DENSE) {
        RC_EACH_MEMBER (u, visitor->members, color) {
            cost += u == absent ? 0 : RC_MIN(rc_matrix_row(instance, v)[u], visitor->conflict_weight);
            visitor->work += 10;
        }
        return cost;
    }
    RC_EACH (e, instance->conflicts, v)
        if (colors[instance->conflicts.item[e]] == color && instance->conflicts.item[e] != absent)
            cost += visitor->conflict_weight;
    RC_EACH (e, instance->penalties, v)
        if (colors[instance->penalties.item[e]] == color && instance->penalties.item[e] != absent)
            cost += instance->penalties.value[e];
    if (instance->weights)
        cost += instance->scale * instance->weights[v] * (visitor->weight[color] - instance->weights[absent]);
    visitor->work += 30 + rc_neighbor_work(instance) *
                              (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v));
    return cost;
}

static bool can_take(const rc_visitor *visitor, int32_t color, double size) {
    const rc_problem *problem = visitor->problem;
    double held = visitor->used[color] + size;
    return size > 0 ? held <= problem->capacity[color]
                    : size == 0 || !problem->minimum || held >= problem->minimum[color];
}

/* Anyone at all, or the classmate of a vertex that v would like to join. */
static int32_t draw_partner(rc_visitor *visitor, int32_t v) {
    const rc_lists *penalties = &visitor->problem->instance->penalties;
    int64_t e = penalties->start[v] + rc_below(&visitor->random, rc_length(penalties, v));
    bool joins =
        rc_length(penalties, v) && penalties->value[e] < 0 && visitor->color[penalties->item[e]] >= 0;
    return joins ? rc_member_in_turn(&visitor->members, visitor->color[penalties->item[e]])
                 : rc_below(&visitor->random, visitor->problem->n);
}

void rc_visit_swap(rc_visitor *visitor, int32_t v) {
    const double *size = visitor->problem->size;
    int32_t u = draw_partner(visitor, v), a = visitor->color[v], b = visitor->color[u];
    if (a == b || a < 0 || b < 0 || !can_take(visitor, a, size[u] - size[v]) ||
        !can_take(visitor, b, size[v] - size[u]))
        return;
    double after = cost_without(visitor, v, b, u) + cost_without(visitor, u, a, v);
    double change = after - cost_without(visitor, v, a, v) - cost_without(visitor, u, b, u);
    if (!(change <= -visitor->temperature * log(rc_uniform(&visitor->random))))
        return;
    rc_visitor_move(visitor, v, b, u, change);
}
