/* How the general state takes up a coloring, and completes a partial one. */
#include <stdlib.h>

#include "general.h"

enum { SITES_WEIGHED = 32 }; /* for a vertex, once one of them costs nothing */

/* The cheapest of some sites in turn. False if v may take no color at all. */
static bool color_greedily(rc_general *self, int32_t v) {
    int32_t sites = self->costs->pairs.sites, best = -1, weighed = 0, first = self->next_site;
    bool may_gain = self->costs->classes.joining_may_gain;
    double least = INFINITY;
    for (int32_t i = 0; i < sites && (least > 0 || may_gain) && (weighed < SITES_WEIGHED || least > 0); i++) {
        int32_t site = (first + i) % sites;
        double price, of_site = rc_site_price(&self->placement, v, site);
        if (of_site == INFINITY || (of_site >= least && !may_gain) ||
            (best >= 0 && weighed >= 8 * SITES_WEIGHED))
            continue;
        int32_t color = rc_cheapest_color_at(self, v, -1, site, least - of_site, &price);
        weighed++;
        if (color >= 0) {
            least = of_site + price;
            best = color;
            self->next_site = (site + 1) % sites;
        }
    }
    if (best >= 0)
        rc_general_recolor(self, v, best);
    return best >= 0;
}

bool rc_general_load(rc_general *self, const int32_t *coloring) {
    const rc_pair_index *pairs = &self->costs->pairs;
    rc_placement_clear(&self->placement);
    rc_totals_clear(&self->totals);
    self->surcharge = 0;
    for (int32_t v = 0; v < pairs->n; v++) {
        self->color[v] = -1;
        if (coloring[v] >= 0 && (!pairs->rules_only || rc_vertex_cost(pairs, v, coloring[v]) < INFINITY))
            rc_general_recolor(self, v, coloring[v]);
    }
    for (int32_t i = 0; self->costs->order && i < pairs->n; i++)
        if (self->color[self->costs->order[i]] < 0 && !color_greedily(self, self->costs->order[i]))
            return false;
    return true;
}

typedef struct {
    double difficulty;
    int32_t vertex;
} ranked_vertex;

static int hardest_first(const void *one, const void *other) {
    const ranked_vertex *a = one, *b = other;
    return a->difficulty != b->difficulty ? (a->difficulty < b->difficulty) - (a->difficulty > b->difficulty)
                                          : a->vertex - b->vertex;
}

/* By its links and its amounts in the class rules, each beside the usual. A pinned vertex has no choice. */
static double difficulty_of(const rc_general_costs *costs, int32_t v) {
    const rc_pair_index *pairs = &costs->pairs;
    const rc_class_index *classes = &costs->classes;
    double amounts = 0, links = (double)(pairs->start[v + 1] - pairs->start[v]);
    RC_EACH (i, *classes, v)
        amounts += fabs(classes->memberships[i].amount) / classes->terms[classes->memberships[i].term].unit;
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
