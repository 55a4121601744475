#include "refine.h"

#include <assert.h>

#include "../anneal/schedule.h"

#define FIRST_GIVE 30  /* the first stiffness, over the last, times the vertices in a class */
#define PRICING 0.05   /* of the stiffness, a sweep: how soon the classes fit, against how much they swing */
#define INSISTING 1.02 /* the growth of the stiffness in each further sweep */
enum {
    FURTHER_SWEEPS = 400,
    LEAP_ODDS = 16,   /* one try in so many is for a class that the vertex need not touch */
    SURVEY_PERIOD = 8 /* sweeps between looks at the vertices that are not listed */
};

void rc_refiner_init(rc_refiner *self, rc_arena *arena, const rc_problem *problem, const rc_limits *limits,
                     rc_random random) {
    *self = (rc_refiner){.limits = limits, .random = random};
    int64_t contacts = 0;
    for (int32_t v = 0; v < problem->n; v++)
        contacts += RC_MIN(rc_length(&problem->instance->penalties, v), problem->colors);
    self->contacts = RC_NEW(arena, rc_contact, contacts);
    self->around = RC_NEW(arena, rc_surroundings, problem->n);
    self->boundary = RC_NEW(arena, int32_t, problem->n);
    self->held = RC_NEW(arena, double, problem->colors);
    self->marginal = RC_NEW(arena, double, problem->colors);
    self->price = RC_NEW(arena, double, problem->colors);
    for (int32_t i = 0; i < RC_REFINER_DRAWS; i++)
        self->draws[i] = rc_draw_limit(&self->random, false);
}

static rc_contact *contact_with(const rc_surroundings *around, int32_t color) {
    for (rc_contact *at = around->contacts; at < around->contacts + around->contact_count; at++)
        if (at->color == color)
            return at;
    return NULL;
}

static inline void add_contact(rc_surroundings *around, int32_t color, int32_t neighbors, double cost) {
    rc_contact *at = contact_with(around, color);
    if (!at) {
        around->contacts[around->contact_count++] = (rc_contact){color, neighbors, cost};
        return;
    }
    at->cost += cost;
    at->neighbors += neighbors;
    assert(at->neighbors >= 0);
    if (!at->neighbors)
        *at = around->contacts[--around->contact_count];
}

static void list(rc_refiner *self, int32_t v) {
    if (!self->around[v].is_listed)
        self->boundary[self->boundary_count++] = v;
    self->around[v].is_listed = true;
}

/* A vertex deep in its class may gain too, if it is held loosely and the class is too full. Shedding such
 * pieces is often the cheapest way to fit. */
static inline bool may_gain(const rc_refiner *self, int32_t v) {
    const rc_surroundings *around = self->around + v;
    return around->contact_count || around->own + self->pull * self->problem.size[v] >= 0 ||
           (rc_has_preference(&self->problem, v) && rc_color_cost(&self->problem, v, self->color[v]) > 0);
}

void rc_refiner_load(rc_refiner *self, const rc_problem *problem, int32_t *coloring, rc_refinement plan) {
    const rc_lists *penalties = &problem->instance->penalties;
    self->problem = *problem;
    self->problem.capacity = NULL; /* or a large vertex would count as barred from a small class */
    self->color = coloring;
    self->plan = plan;
    self->pull = self->sweep = self->boundary_count = 0;
    RC_ZERO(self->held, problem->colors);
    RC_ZERO(self->price, problem->colors);
    double wishes = 0, wish_count = 0, size = 0;
    rc_contact *contacts = self->contacts;
    for (int32_t v = 0; v < problem->n; v++) {
        rc_surroundings around = {.contacts = contacts};
        contacts += RC_MIN(rc_length(penalties, v), problem->colors);
        RC_EACH (e, *penalties, v)
            if (coloring[penalties->item[e]] == coloring[v])
                around.own += penalties->value[e];
            else
                add_contact(&around, coloring[penalties->item[e]], 1, penalties->value[e]);
        for (int32_t i = 0; i < around.contact_count; i++)
            if (around.contacts[i].cost < 0) {
                wishes -= around.contacts[i].cost;
                wish_count++;
            }
        self->around[v] = around;
        self->held[coloring[v]] += problem->size[v];
        size += problem->size[v];
        if (may_gain(self, v))
            list(self, v);
    }
    if (wish_count || !self->typical)
        self->typical = wish_count ? wishes / wish_count : 1;
    self->mean_size = size ? size / problem->n : 1;
    self->work += 15.0 * problem->n + 2.0 * (double)penalties->start[problem->n] + 20 * wish_count;
}

/* In the debug build, against a recount of the vertex's neighbors. */
static void check_contacts(const rc_refiner *self, int32_t v) {
#ifdef RC_DEBUG
    const rc_lists *penalties = &self->problem.instance->penalties;
    const rc_surroundings *around = self->around + v;
    int32_t foreign = 0;
    RC_EACH (e, *penalties, v)
        if (self->color[penalties->item[e]] != self->color[v])
            foreign++;
    for (int32_t i = -1; i < around->contact_count; i++) {
        rc_contact kept = i < 0 ? (rc_contact){self->color[v], 0, around->own} : around->contacts[i];
        double magnitude = 0;
        RC_EACH (e, *penalties, v) {
            kept.cost -= self->color[penalties->item[e]] == kept.color ? penalties->value[e] : 0;
            magnitude += fabs(penalties->value[e]);
        }
        assert(fabs(kept.cost) <= 1e-9 * magnitude);
        foreign -= kept.neighbors;
    }
    assert(!foreign);
#endif
    (void)self, (void)v;
}

static inline void set_marginal(rc_refiner *self, int32_t color) {
    double over = self->held[color] - self->limits->most[color],
           under = self->limits->least[color] - self->held[color];
    self->marginal[color] = self->price[color] + 2 * self->stiffness * (RC_MAX(over, 0) - RC_MAX(under, 0));
}

static void move(rc_refiner *self, int32_t v, int32_t to) {
    const rc_lists *penalties = &self->problem.instance->penalties;
    rc_surroundings *around = self->around + v;
    int32_t from = self->color[v], left_behind = 0;
    double own = 0;
    assert(from != to && to < self->problem.colors);
    check_contacts(self, v);
    RC_EACH (e, *penalties, v) {
        int32_t u = penalties->item[e], color = self->color[u];
        double penalty = penalties->value[e];
        if (color == from) {
            self->around[u].own -= penalty;
            left_behind++;
            list(self, u);
        } else {
            add_contact(self->around + u, from, -1, -penalty);
        }
        if (color == to) {
            self->around[u].own += penalty;
            own += penalty;
        } else {
            add_contact(self->around + u, to, 1, penalty);
        }
    }
    rc_contact *joined = contact_with(around, to);
    if (joined)
        *joined = around->contacts[--around->contact_count];
    if (left_behind)
        add_contact(around, from, left_behind, around->own);
    around->own = own;
    self->color[v] = to;
    self->held[from] -= self->problem.size[v];
    self->held[to] += self->problem.size[v];
    set_marginal(self, from);
    set_marginal(self, to);
    self->work += 30 + 15.0 * rc_length(penalties, v);
}

/* What the limits charge for adding this size to a class. */
static inline double cost_of_growing(const rc_refiner *self, int32_t color, double size) {
    double before = rc_misfit(self->limits, color, self->held[color]);
    double after = rc_misfit(self->limits, color, self->held[color] + size);
    return self->price[color] * size + self->stiffness * (after * after - before * before);
}

/* Mostly for a class that it touches, and now and then for any. */
static inline void try_moving(rc_refiner *self, int32_t v, double temperature) {
    const rc_surroundings *around = self->around + v;
    uint64_t bits = rc_bits(&self->random), high = bits >> 32;
    int32_t from = self->color[v], to;
    const rc_contact *contact;
    if (around->contact_count && bits / RC_REFINER_DRAWS % LEAP_ODDS) {
        contact = around->contacts + (high * (uint64_t)around->contact_count >> 32);
        to = contact->color;
    } else {
        to = (int32_t)(high * (uint64_t)(self->problem.colors - 1) >> 32);
        if (to >= from)
            to++;
        contact = contact_with(around, to);
    }
    double size = self->problem.size[v], change = (contact ? contact->cost : 0) - around->own;
    if (rc_has_preference(&self->problem, v)) {
        change += rc_color_cost(&self->problem, v, to) - rc_color_cost(&self->problem, v, from);
        self->work += 10 + self->problem.colors;
    }
    /* The charges are convex, so their slopes turn most moves down at little cost. */
    double allowed = temperature * self->draws[bits % RC_REFINER_DRAWS] - change;
    if (size * (self->marginal[to] - self->marginal[from]) < allowed &&
        cost_of_growing(self, from, -size) + cost_of_growing(self, to, size) < allowed)
        move(self, v, to);
}

/* Each price moves toward that at which its class would just keep its limits. */
static void adjust_prices(rc_refiner *self) {
    double step = PRICING * self->stiffness, highest = -INFINITY, lowest = INFINITY;
    for (int32_t color = 0; color < self->problem.colors; color++) {
        double over = self->held[color] - self->limits->most[color];
        double under = self->limits->least[color] - self->held[color], price = self->price[color];
        self->price[color] = RC_MAX(price + step * over, 0) + RC_MIN(price - step * under, 0);
        set_marginal(self, color);
        highest = RC_MAX(highest, self->marginal[color]);
        lowest = RC_MIN(lowest, self->marginal[color]);
    }
    self->pull = highest - lowest;
}

static bool fits(const rc_refiner *self) {
    for (int32_t color = 0; color < self->problem.colors; color++)
        if (rc_misfit(self->limits, color, self->held[color]) > 0)
            return false;
    return true;
}

bool rc_refiner_sweep(rc_refiner *self) {
    const rc_problem *problem = &self->problem;
    int32_t further = ++self->sweep - self->plan.sweeps;
    double progress = fmin((double)self->sweep / self->plan.sweeps, 1);
    double temperature = self->plan.heat * self->typical * (1 - (1 - RC_REFINING_COLD) * progress);
    double give = further > 0 ? pow(INSISTING, further)
                              : pow(fmin(FIRST_GIVE * (double)problem->colors / problem->n, 1), 1 - progress);
    self->stiffness = give * self->plan.stiffness * self->typical / (self->mean_size * self->mean_size);
    adjust_prices(self);
    if (self->sweep % SURVEY_PERIOD == 2) {
        for (int32_t v = 0; v < problem->n; v++)
            if (may_gain(self, v))
                list(self, v);
        self->work += 3.0 * problem->n;
    }
    self->work += 60 + 12.0 * self->boundary_count + 4.0 * problem->colors;
    /* Backward, so that those that join the list on the way wait for the next sweep. */
    for (int32_t i = self->boundary_count - 1; i >= 0; i--) {
        int32_t v = self->boundary[i];
        try_moving(self, v, temperature);
        self->around[v].is_listed = may_gain(self, v);
        if (!self->around[v].is_listed)
            self->boundary[i] = self->boundary[--self->boundary_count];
    }
    return further < 0 || (self->plan.must_fit && !fits(self) && further < FURTHER_SWEEPS);
}
