/* How the general state takes up a solution, completes a partial one, and finds its first temperatures. */
#include <stdlib.h>

#include "../../base/sorting.h"
#include "general.h"

/* How many sites a vertex weighs: once one of them costs nothing, and at the most. */
enum { ENOUGH_SITES = 32, MOST_SITES = 256 };
enum { FEWEST_SAMPLES = 200, MOST_SAMPLES = 2000 };

/* The cheapest color at some sites in turn; -1 if v may take none at all. */
static int32_t cheapest_color(rc_general *self, int32_t v) {
    int32_t sites = self->costs->pairs.sites.count, best = -1, weighed = 0, first = self->next_site;
    bool may_gain = self->costs->classes.joining_may_gain;
    double least = INFINITY;
    for (int32_t i = 0; i < sites; i++) {
        int32_t site = (first + i) % sites;
        double of_color, of_site = rc_site_price(&self->round->placement, v, site);
        if (of_site == INFINITY || (of_site >= least && !may_gain))
            continue;
        int32_t color = rc_cheapest_color_at(self, v, -1, site, least - of_site, &of_color);
        if (color >= 0) {
            least = of_site + of_color;
            best = color;
            self->next_site = (site + 1) % sites;
        }
        weighed++;
        if ((least <= 0 && (!may_gain || weighed >= ENOUGH_SITES)) || (best >= 0 && weighed >= MOST_SITES))
            break;
    }
    return best;
}

static bool load_round(rc_general *self, const int32_t *coloring) {
    const rc_general_costs *costs = self->costs;
    const rc_problem *problem = costs->pairs.problem;
    rc_round *round = self->round;
    rc_rules_clear(&round->rules);
    rc_placement_clear(&round->placement);
    rc_totals_clear(&round->totals);
    round->extra_cost = 0;
    /* Whatever is placed greedily breaks as little as it can. */
    round->rules.price = costs->pairs.rules_only ? 1 : RC_STRICT_PRICE * fmax(self->state.temperature, 1);
    for (int32_t v = 0; v < problem->n; v++) {
        round->color[v] = -1;
        if (coloring[v] >= 0 && rc_vertex_cost(&costs->pairs, v, coloring[v]) < INFINITY)
            rc_general_recolor(self, v, coloring[v]);
    }
    for (int32_t i = 0; i < problem->n; i++) {
        int32_t v = costs->order[i];
        bool may_sit_out = costs->job && costs->job->turns && !(problem->pin && problem->pin[v] >= 0);
        if (round->color[v] >= 0 || (may_sit_out && coloring[v] < 0))
            continue;
        int32_t color = cheapest_color(self, v);
        if (color >= 0)
            rc_general_recolor(self, v, color);
        else if (!may_sit_out)
            return false;
    }
    return true;
}

bool rc_general_load(rc_general *self, const int32_t *solution) {
    /* The meetings are counted afterwards, all at once, which is far quicker. */
    rc_between *between = self->between;
    bool is_loaded = true;
    self->between = NULL;
    self->elsewhere = (rc_charge){0, 0};
    for (int32_t number = self->costs->rounds - 1; number >= 0 && is_loaded; number--) {
        self->round = &self->rounds[number];
        is_loaded = load_round(self, solution + (size_t)number * (size_t)self->costs->pairs.n);
        if (number > 0)
            self->elsewhere = rc_general_charge(self);
    }
    self->between = between;
    if (between && is_loaded)
        self->elsewhere.cost += rc_between_load(between, self->colors);
    return is_loaded;
}

rc_setting rc_measure_setting(rc_general *self) {
    const rc_pair_index *pairs = &self->costs->pairs;
    rc_round *round = self->round;
    double norm = 0, logarithms = 0, count = 0;
    int32_t samples = (int32_t)fmin(fmax(self->state.length / 1000, FEWEST_SAMPLES), MOST_SAMPLES);
    round->rules.price = 1e-300;
    for (int32_t i = 0; i < samples; i++) {
        int32_t v = rc_below(&self->random, pairs->n);
        int32_t color = rc_below(&self->random, pairs->problem->colors), site = pairs->sites.of_color[color];
        double change = rc_totals_price_move(&round->totals, v, round->color[v], color, INFINITY) +
                        rc_extra_cost(self, v, color);
        if (site != round->placement.site[v])
            change += rc_price_of_step(self, v, site);
        if (fabs(change) > 1e-200 && fabs(change) < INFINITY) {
            norm = hypot(norm, change);
            logarithms += log(fabs(change));
            count++;
        }
    }
    self->state.work += 50.0 * samples;
    double mean = count ? norm / sqrt(count) : 1, usual = count ? exp(logarithms / count) : 1;
    double first = RC_GENERAL_HOT * mean;
    return (rc_setting){first, 10 * mean, rc_even_ladder(first, RC_GENERAL_COLD * usual)};
}

typedef struct {
    double difficulty;
    int32_t vertex;
} ranked_vertex;

static int hardest_first(const void *one, const void *other) {
    const ranked_vertex *a = one, *b = other;
    return a->difficulty != b->difficulty ? rc_compare(b->difficulty, a->difficulty) : a->vertex - b->vertex;
}

/* By its links and its amounts in the class rules, each beside the usual. A pinned vertex has no choice. */
static double difficulty_of(const rc_general_costs *costs, int32_t v) {
    const rc_pair_index *pairs = &costs->pairs;
    const rc_class_index *classes = &costs->classes;
    double amounts = 0, links = (double)(pairs->start[v + 1] - pairs->start[v]);
    RC_EACH (i, *classes, v)
        amounts +=
            fabs(classes->memberships[i].adds.amount) / classes->terms[classes->memberships[i].term].unit;
    if (pairs->problem->pin && pairs->problem->pin[v] >= 0)
        return INFINITY;
    return links / (1 + (double)pairs->start[pairs->n]) + amounts / (1 + (double)classes->start[pairs->n]);
}

const int32_t *rc_hardest_first(rc_arena *arena, const rc_general_costs *costs) {
    int32_t n = costs->pairs.n, *order = RC_NEW(arena, int32_t, n);
    ranked_vertex *ranked = RC_NEW(arena, ranked_vertex, n);
    if (arena->failed)
        return NULL;
    for (int32_t v = 0; v < n; v++)
        ranked[v] = (ranked_vertex){difficulty_of(costs, v), v};
    qsort(ranked, (size_t)n, sizeof *ranked, hardest_first);
    for (int32_t i = 0; i < n; i++)
        order[i] = ranked[i].vertex;
    return order;
}
