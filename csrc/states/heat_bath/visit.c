#include "visit.h"

#include "../../base/system.h"

enum { LEAST_NOISE = 256, MOST_NOISE = 4096, FEW_COLORS = 64, SAMPLED_COLORS = 24, CACHED_VERTICES = 200000 };

static void renew_noise(rc_visitor *visitor, int32_t i) {
    visitor->noise[i] = (float)-log(-log(rc_uniform(&visitor->random)));
}

void rc_visitor_init(rc_visitor *visitor, rc_arena *arena, const rc_problem *problem, rc_random random) {
    int32_t colors = problem->colors;
    *visitor = (rc_visitor){.problem = problem, .random = random, .conflict_weight = INFINITY};
    visitor->samples = colors > FEW_COLORS && problem->instance->storage != RC_DENSE;
    visitor->noise_rows = RC_MIN(RC_MAX(problem->n / 2, LEAST_NOISE), MOST_NOISE);
    visitor->color = RC_NEW(arena, int32_t, problem->n);
    visitor->cost = RC_NEW(arena, double, colors + 1);
    visitor->weight = RC_NEW(arena, double, colors);
    visitor->used = RC_NEW(arena, double, colors);
    visitor->members = rc_members_new(arena, problem->capacity ? problem->n : 0, colors);
    visitor->emptiest = rc_tournament_new(arena, colors);
    visitor->all_colors = RC_NEW(arena, int32_t, colors);
    visitor->noise = RC_NEW(arena, float, visitor->noise_rows + colors);
#ifdef RC_DEBUG
    visitor->tally = rc_tally_new(arena, problem);
#endif
    if (arena->failed)
        return;
    visitor->cost++;
    for (int32_t color = 0; color < colors; color++)
        visitor->all_colors[color] = color;
    for (int32_t i = 0; i < visitor->noise_rows + colors; i++)
        renew_noise(visitor, i);
}

static void rank_color(rc_visitor *visitor, int32_t color) {
    const rc_problem *problem = visitor->problem;
    if (visitor->samples && problem->capacity && problem->capacity[color] < INFINITY)
        rc_tournament_set(&visitor->emptiest, color, visitor->used[color] - problem->capacity[color]);
    else if (visitor->samples)
        rc_tournament_set(&visitor->emptiest, color, visitor->weight[color]);
}

static void count_in(rc_visitor *visitor, int32_t v, int32_t color, int sign) {
    const rc_problem *problem = visitor->problem;
    if (color < 0 || (!problem->instance->weights && !problem->capacity))
        return;
    if (problem->instance->weights)
        visitor->weight[color] += sign * problem->instance->weights[v];
    if (problem->capacity) {
        visitor->used[color] += sign * problem->size[v];
        if (sign > 0)
            rc_members_add(&visitor->members, v, color);
        else
            rc_members_remove(&visitor->members, v, color);
    }
    rank_color(visitor, color);
}

void rc_visitor_load(rc_visitor *visitor, const int32_t *coloring) {
    for (int32_t color = 0; color < visitor->problem->colors; color++) {
        visitor->weight[color] = visitor->used[color] = 0;
        rank_color(visitor, color);
    }
    rc_members_clear(&visitor->members, visitor->problem->colors);
    for (int32_t v = 0; v < visitor->problem->n; v++) {
        visitor->color[v] = coloring ? coloring[v] : -1;
        count_in(visitor, v, visitor->color[v], 1);
    }
}

static void recolor(rc_visitor *visitor, int32_t v, int32_t color) {
    count_in(visitor, v, visitor->color[v], -1);
    count_in(visitor, v, visitor->color[v] = color, 1);
}

/* In a debug build, the recount of a problem that is small enough to recount at every move. */
static double checked_objective(rc_visitor *visitor) {
#ifdef RC_DEBUG
    if (visitor->problem->n <= 100 && !rc_has_terms(visitor->problem))
        return rc_objective(visitor->problem, &visitor->tally, visitor->color);
#endif
    (void)visitor;
    return INFINITY;
}

/* A class's weight is a running sum, which keeps the rounding of its heaviest past members. */
static inline double rounding_of_weights(const rc_visitor *visitor) {
    double total = 0;
    for (int32_t color = 0; color < visitor->problem->colors; color++)
        total += visitor->weight[color];
    return 1e-13 * total * total;
}

void rc_visitor_move(rc_visitor *visitor, int32_t v, int32_t color, int32_t u, double change) {
    double before = checked_objective(visitor);
    int32_t old = visitor->color[v];
    recolor(visitor, v, color);
    if (u >= 0)
        recolor(visitor, u, old);
    if (old >= 0 && change > 0)
        visitor->uphill += RC_MIN(1, change / visitor->temperature);
    double after = before < INFINITY ? checked_objective(visitor) : INFINITY;
    /* With a matrix, no penalty counts for more than a conflict does. */
    assert(after == INFINITY ||
           (visitor->problem->instance->storage == RC_DENSE && visitor->conflict_weight < INFINITY) ||
           fabs(after - before - change) <=
               1e-6 * (fabs(before) + fabs(after)) + 1e-9 + rounding_of_weights(visitor));
    (void)after, (void)rounding_of_weights; /* both are unused without assertions */
}

static int32_t sample_colors(rc_visitor *visitor, int32_t v, int32_t *sample) {
    const rc_problem *problem = visitor->problem;
    int32_t count = 0;
    int32_t known[] = {visitor->color[v], rc_tournament_least(&visitor->emptiest),
                       problem->pin ? problem->pin[v] : -1, problem->home ? problem->home[v] : -1};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (known[i] >= 0)
            sample[count++] = known[i];
    const rc_lists *penalties = &problem->instance->penalties;
    for (int32_t i = 0; problem->instance->gains && i < RC_MIN(rc_length(penalties, v), SAMPLED_COLORS / 2);
         i++) {
        int32_t color = visitor->color[penalties->item[penalties->start[v] +
                                                       rc_below(&visitor->random, rc_length(penalties, v))]];
        if (color >= 0)
            sample[count++] = color;
    }
    while (count < SAMPLED_COLORS)
        sample[count++] = rc_below(&visitor->random, problem->colors);
    return count;
}

double rc_neighbor_work(const rc_instance *instance) {
    if (instance->storage == RC_DENSE)
        return 2.5;
    return instance->n > CACHED_VERTICES ? 12 : 6;
}

static void add_neighbors(rc_visitor *visitor, int32_t v) {
    const rc_instance *instance = visitor->problem->instance;
    const int32_t *color = visitor->color;
    double *cost = visitor->cost, conflict_weight = visitor->conflict_weight;
    if (instance->storage == RC_DENSE) {
        const double *row = rc_matrix_row(instance, v);
        for (int32_t u = 0; u < instance->n; u++)
            cost[color[u]] += RC_MIN(row[u], conflict_weight);
        visitor->work += rc_neighbor_work(instance) * instance->n;
        return;
    }
    if (instance->n > CACHED_VERTICES && v + 2 < instance->n) {
        RC_EACH (e, instance->conflicts, v + 2)
            RC_PREFETCH(color + instance->conflicts.item[e]);
        RC_EACH (e, instance->penalties, v + 2)
            RC_PREFETCH(color + instance->penalties.item[e]);
    }
    RC_EACH (e, instance->conflicts, v)
        cost[color[instance->conflicts.item[e]]] += conflict_weight;
    RC_EACH (e, instance->penalties, v)
        cost[color[instance->penalties.item[e]]] += instance->penalties.value[e];
    visitor->work += rc_neighbor_work(instance) *
                     (rc_length(&instance->conflicts, v) + rc_length(&instance->penalties, v));
}

/* What v's color costs apart from its neighbors. */
static double class_cost(const rc_visitor *visitor, int32_t v, int32_t color) {
    const rc_problem *problem = visitor->problem;
    const double *weights = problem->instance->weights;
    bool there = color == visitor->color[v];
    int32_t old = visitor->color[v];
    if (problem->capacity && !there && visitor->used[color] + problem->size[v] > problem->capacity[color])
        return INFINITY;
    if (problem->minimum && !there && old >= 0 &&
        visitor->used[old] - problem->size[v] < problem->minimum[old])
        return INFINITY;
    if (!weights)
        return 0;
    return problem->instance->scale * weights[v] * (visitor->weight[color] - (there ? weights[v] : 0));
}

static void cost_colors(rc_visitor *visitor, int32_t v, const int32_t *candidates, int32_t count) {
    const rc_problem *problem = visitor->problem;
    const double *weights = problem->instance->weights;
    double *cost = visitor->cost;
    bool constrained = rc_has_constraints(problem), all = candidates == visitor->all_colors;
    if (all && !constrained) { /* the usual case, as one vector loop */
        double factor = weights ? problem->instance->scale * weights[v] : 0;
        for (int32_t color = 0; color < count; color++)
            cost[color] = factor * visitor->weight[color];
        if (weights && visitor->color[v] >= 0)
            cost[visitor->color[v]] = class_cost(visitor, v, visitor->color[v]);
        return;
    }
    if (all)
        rc_color_costs(problem, v, cost);
    for (int32_t i = 0; i < count; i++) {
        int32_t color = candidates[i];
        if (!all)
            cost[color] = constrained ? rc_color_cost(problem, v, color) : 0;
        cost[color] += class_cost(visitor, v, color);
    }
}

/* Returns -1 if every candidate is barred. */
static int32_t draw_color(rc_visitor *visitor, const int32_t *candidates, int32_t count) {
    const float *noise = visitor->noise + rc_below(&visitor->random, visitor->noise_rows);
    const double *cost = visitor->cost;
    double least = INFINITY, temperature = visitor->temperature;
    int32_t best = 0;
    for (int32_t i = 0; i < count; i++) {
        double score = cost[candidates[i]] - temperature * noise[i];
        best = score < least ? i : best;
        least = RC_MIN(score, least);
    }
    /* At temperature 0 the noise still breaks ties, which lets a descent cross plateaus. */
    for (int32_t i = best + 1; temperature == 0 && i < count; i++)
        if (cost[candidates[i]] == least && noise[i] > noise[best])
            best = i;
    return least < INFINITY ? candidates[best] : -1;
}

void rc_visit(rc_visitor *visitor, int32_t v) {
    const rc_problem *problem = visitor->problem;
    int32_t sample[SAMPLED_COLORS], old = visitor->color[v];
    int32_t listed = rc_length(&problem->instance->conflicts, v) +
                     rc_length(&problem->instance->penalties, v) +
                     (problem->color_costs.start ? rc_length(&problem->color_costs, v) : 0);
    bool sampled = visitor->samples && listed < problem->colors / 4;
    int32_t count = sampled ? sample_colors(visitor, v, sample) : problem->colors;
    const int32_t *candidates = sampled ? sample : visitor->all_colors;
    cost_colors(visitor, v, candidates, count);
    add_neighbors(visitor, v);
    int32_t color = draw_color(visitor, candidates, count);
    visitor->work += 40 + (sampled ? 12.0 : 4.0) * count;
    if (v % 64 == 0)
        renew_noise(visitor, rc_below(&visitor->random, visitor->noise_rows));
    if (color == old && old >= 0 && problem->capacity)
        rc_visit_swap(visitor, v);
    if (color < 0 || color == old)
        return;
    rc_visitor_move(visitor, v, color, -1, old < 0 ? 0 : visitor->cost[color] - visitor->cost[old]);
}
