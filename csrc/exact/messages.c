#include "messages.h"

#include "../presolve/follow.h"

#define FIRST_SOFTNESS 0.1 /* of the largest cost */
#define LAST_SOFTNESS 1e-4 /* of the usual one */
#define RULE_COST 16    /* what a broken rule counts as, in the most that a vertex's finite costs add up to */
#define SOFT_SHARE 0.95 /* of the time; the rest is for the passes that give the bound */
#define TIGHT_SHARE 0.2 /* of the time, among many rules: what those cost is mostly hidden from messages */
#define MOST_CELLS 5e7  /* in all the messages */
enum { PROBING_PASSES = 6, FEWEST_PASSES = 20, MOST_PASSES = 1000, PASSES_A_VERTEX = 10 };

/* One direction of all the links between two vertices. */
typedef struct {
    const rc_link *links;
    int32_t link_count;
    double *out, *in; /* the messages to the other vertex and from it */
} edge;

typedef struct {
    const rc_pair_index *index;
    int32_t sites, stride;
    int64_t *start; /* of each vertex's edges */
    edge *edges;
    double rule_cost, largest, usual;
    double floor;                  /* the bound without any messages */
    double *belief, *cells, *sums; /* scratch: a row, a table and a row */
    double work;
} network;

static void list_edges(network *self, rc_arena *arena) {
    const rc_pair_index *index = self->index;
    self->start = RC_NEW(arena, int64_t, index->n + 1);
    self->edges = RC_NEW(arena, edge, index->start[index->n]);
    /* Each edge has its message at the place of its first link. */
    double *messages = RC_NEW(arena, double, index->start[index->n] * self->stride);
    edge *next = self->edges;
    for (int32_t v = 0; !arena->failed && v < index->n; v++) {
        RC_EACH (e, *index, v) {
            const rc_link *link = &index->links[e];
            if (e == index->start[v] || link->other != link[-1].other) {
                int64_t back = rc_link_between(index, link->other, v) - index->links;
                *next++ = (edge){link, 0, messages + e * self->stride, messages + back * self->stride};
            }
            next[-1].link_count++;
        }
        self->start[v + 1] = next - self->edges;
    }
}

static double least_allowed(const double *values, const double *site_costs, int32_t sites) {
    double least = INFINITY;
    for (int32_t site = 0; site < sites; site++)
        least = site_costs[site] < INFINITY && values[site] < least ? values[site] : least;
    return least;
}

static const double *site_costs_of(const network *self, int32_t v) {
    return self->index->site_costs + (size_t)v * (size_t)self->stride;
}

static double least_cost(const rc_link *link) {
    const rc_pair_term *term = link->side->term;
    if (!term)
        return fmin(link->weight, 0);
    return term->shape->floor ? term->shape->floor(term, link->weight) : 0;
}

static double largest_cost(const rc_link *link) {
    const rc_pair_term *term = link->side->term;
    return fabs(link->weight) * (term ? fmax(term->most, -term->least) : 1);
}

static void measure_costs(network *self) {
    const rc_pair_index *index = self->index;
    double logarithms = 0, count = 0;
    for (int32_t v = 0; v < index->n; v++) {
        double own = 0, sum = 0;
        for (int32_t site = 0; site < self->sites; site++) {
            double cost = site_costs_of(self, v)[site];
            own = cost < INFINITY ? fmax(own, fabs(cost)) : own;
        }
        self->floor += least_allowed(site_costs_of(self, v), site_costs_of(self, v), self->sites);
        RC_EACH (e, *index, v)
            self->floor += least_cost(&index->links[e]) / 2;
        /* The vertex's own costs come last, as if they were one more link. */
        for (int64_t e = index->start[v]; e <= index->start[v + 1]; e++) {
            double cost = e < index->start[v + 1] ? largest_cost(&index->links[e]) : own;
            self->largest = fmax(self->largest, cost);
            sum += cost;
            logarithms += cost > 0 ? log(cost) : 0;
            count += cost > 0 ? 1 : 0;
        }
        self->rule_cost = fmax(self->rule_cost, RULE_COST * sum);
    }
    self->usual = count ? exp(logarithms / count) : 0;
}

/* Writes what the edge costs with its own vertex at one site, plus `base`. A broken rule costs a finite
 * amount here, which can only lower the bound. */
static void write_row(const network *self, const edge *along, int32_t site, double base, double *row) {
    int32_t stride = self->stride;
    for (int32_t other = 0; other < stride; other++)
        row[other] = base;
    for (const rc_link *link = along->links; link < along->links + along->link_count; link++) {
        const rc_side *side = link->side;
        if (side->is_conflict)
            row[site] += self->rule_cost;
        else if (!side->term)
            row[site] += link->weight;
        for (int32_t other = 0; side->costs.cells && other < stride; other++)
            row[other] += link->weight * side->costs.cells[site * stride + other];
        for (int32_t other = 0; side->faults.cells && !side->is_conflict && other < stride; other++)
            row[other] += self->rule_cost * side->faults.cells[site * stride + other];
    }
}

/* Close to exp(-x) for x from 0, and far quicker. */
static inline double decay(double x) {
    double base = 1 - x / 16;
    base = (base + fabs(base)) / 2;
    base *= base;
    base *= base;
    base *= base;
    return base * base;
}

/* The edge takes `share` of the belief of its vertex, and passes on all that it can. Returns the constant
 * that is left over. With a softness of 0, none of the edge's costs is negative afterwards. */
static double send(network *self, const edge *along, double share, double softness) {
    int32_t stride = self->stride, rows = 0;
    double *out = along->out, *sums = self->sums;
    for (int32_t other = 0; other < stride; other++)
        out[other] = INFINITY;
    for (int32_t site = 0; site < self->sites; site++) {
        if (self->belief[site] == INFINITY)
            continue;
        double *row = self->cells + rows++ * stride;
        write_row(self, along, site, share * self->belief[site] - along->in[site], row);
        for (int32_t other = 0; other < stride; other++)
            out[other] = RC_MIN(row[other], out[other]);
    }
    if (softness > 0) {
        double hardness = 1 / softness;
        RC_ZERO(sums, stride);
        for (const double *row = self->cells; row < self->cells + rows * stride; row += stride)
            for (int32_t other = 0; other < stride; other++)
                sums[other] += decay((row[other] - out[other]) * hardness);
        for (int32_t other = 0; other < stride; other++)
            out[other] -= sums[other] > 1 ? softness * log(sums[other]) : 0;
    }
    double least = least_allowed(out, site_costs_of(self, along->links->other), self->sites);
    for (int32_t other = 0; other < stride; other++)
        out[other] -= least;
    self->work += 50 + stride * (8 + rows * (0.8 + 0.3 * along->link_count));
    return least;
}

/* The costs of v's sites with all its messages. Returns the least. */
static double form_belief(network *self, int32_t v) {
    RC_COPY(self->belief, site_costs_of(self, v), self->stride);
    RC_EACH (e, *self, v)
        for (int32_t site = 0; site < self->stride; site++)
            self->belief[site] += self->edges[e].in[site];
    return least_allowed(self->belief, site_costs_of(self, v), self->sites);
}

/* Each vertex in turn shares out its belief among the edges that lie ahead. With a softness of 0, this
 * returns a bound, from which the most that rounding can have added is taken off. */
static double make_pass(network *self, rc_run *run, bool is_backward, double softness) {
    int32_t n = self->index->n;
    double bound = 0, magnitude = 0;
    for (int32_t i = 0; i < n; i++) {
        int32_t v = is_backward ? n - 1 - i : i, ahead = 0,
                edges = (int32_t)(self->start[v + 1] - self->start[v]);
        double least = form_belief(self, v), dearest = 0;
        if (least == INFINITY) /* no coloring exists, which other methods show */
            return -INFINITY;
        RC_EACH (e, *self, v)
            ahead += (self->edges[e].links->other < v) == is_backward ? 1 : 0;
        double share = 1.0 / RC_MAX(RC_MAX(ahead, edges - ahead), 1);
        bound += (1 - ahead * share) * least;
        for (int32_t site = 0; site < self->sites; site++)
            dearest = self->belief[site] < INFINITY ? fmax(dearest, fabs(self->belief[site])) : dearest;
        RC_EACH (e, *self, v)
            if ((self->edges[e].links->other < v) == is_backward)
                bound += send(self, &self->edges[e], share, softness);
        magnitude +=
            (1 + edges) * fabs(bound) + (4.0 + (double)(self->index->start[v + 1] - self->index->start[v])) *
                                            (1 + edges) * (dearest + self->rule_cost);
        bool goes_on = rc_run_spend(run, self->work + 2.0 * self->stride * (2 + edges));
        self->work = 0;
        if (!goes_on)
            return -INFINITY;
    }
    return bound - 0x1p-50 * magnitude;
}

static void write_reduced_costs(network *self, float *reduced_costs) {
    for (int32_t v = 0; v < self->index->n; v++) {
        double least = form_belief(self, v);
        for (int32_t site = 0; site < self->stride; site++)
            *reduced_costs++ = (float)fmin(self->belief[site] - least, fmin(self->rule_cost, 1e30));
    }
}

static double cool(network *self, rc_run *run, double length, float *reduced_costs) {
    double began = rc_run_now(run), best = -INFINITY;
    int32_t pass = 0;
    /* If plain passes cannot raise the bound at all, soft ones will not either. */
    for (; pass < PROBING_PASSES; pass++)
        best = fmax(best, make_pass(self, run, pass % 2, 0));
    if (best <= self->floor)
        return -INFINITY;
    double first = FIRST_SOFTNESS * self->largest, last = LAST_SOFTNESS * self->usual;
    double most_passes = fmin(MOST_PASSES, FEWEST_PASSES + PASSES_A_VERTEX * (double)self->index->n);
    for (double progress = 0; progress < 1 && !run->stopped; pass++) {
        make_pass(self, run, pass % 2, first * pow(last / first, progress));
        progress = fmax((rc_run_now(run) - began) / (SOFT_SHARE * length), pass / most_passes);
    }
    if (reduced_costs)
        write_reduced_costs(self, reduced_costs);
    best = fmax(best, make_pass(self, run, pass % 2, 0));
    return fmax(best, make_pass(self, run, (pass + 1) % 2, 0));
}

static bool can_afford(double links, double sites, double length) {
    return links > 0 && links * sites < MOST_CELLS &&
           FEWEST_PASSES * 0.5 * links * sites * (sites + 50) < length;
}

double rc_pass_messages(rc_run *run, const rc_pair_index *index, double length, float *reduced_costs) {
    network self = {.index = index, .sites = index->sites.count, .stride = index->sites.stride};
    double bound = -INFINITY;
    if (!index->has_tables || !can_afford((double)index->start[index->n], self.sites, length))
        return bound;
    rc_arena arena = {0};
    list_edges(&self, &arena);
    self.belief = RC_NEW(&arena, double, self.stride);
    self.sums = RC_NEW(&arena, double, self.stride);
    self.cells = RC_NEW(&arena, double, self.sites * self.stride);
    measure_costs(&self);
    if (rc_run_allocated(run, &arena) && LAST_SOFTNESS * self.usual > 1e-290)
        bound = cool(&self, run, length, reduced_costs);
    rc_arena_free(&arena);
    return bound;
}

/* The most by which the sums of merging can be off. */
static double rounding_of_sums(const rc_problem *problem, double bound) {
    double magnitude = fabs(bound);
    for (const rc_pair_term *term = problem->terms.pairs;
         term < problem->terms.pairs + problem->terms.pair_count; term++)
        for (int64_t i = 0; i < term->count; i++)
            magnitude += fabs(term->weights[i]) * fmax(term->most, -term->least);
    return 0x1p-51 * (rc_terms_entries(&problem->terms) + problem->n) * magnitude;
}

double rc_bound_by_messages(rc_run *run, double share) {
    const rc_problem *given = run->problem;
    rc_arena arena = {0};
    rc_instance conflicts = {.n = given->n, .conflicts = given->instance->conflicts};
    conflicts.penalties.start = RC_NEW(&arena, int64_t, given->n + 1);
    rc_problem relaxed = *given;
    relaxed.instance = &conflicts;
    relaxed.size = relaxed.capacity = relaxed.minimum = NULL;
    relaxed.terms.class_count = 0;
    double links = rc_terms_entries(&relaxed.terms) + (double)conflicts.conflicts.start[given->n];
    double bound = -INFINITY;
    /* Merging may leave far fewer links, and sites may be far fewer than colors. */
    bool may_rise = relaxed.terms.pair_count || relaxed.color_costs.start || relaxed.home;
    if (rc_run_allocated(run, &arena) && may_rise &&
        can_afford(links / 4, fmin(given->colors, 50), share * rc_run_left(run))) {
        rc_merged merged;
        rc_pair_index index;
        arena.failed = rc_merge_followers(&merged, &relaxed) == RC_ERROR_MEMORY;
        run->problem = merged.group ? &merged.problem : &relaxed;
        if (!arena.failed && rc_pair_index_init(&index, &arena, run, false, true)) {
            double length = share * rc_run_left(run);
            bound = rc_pass_messages(run, &index, rc_has_tight_rules(&index) ? TIGHT_SHARE * length : length,
                                     NULL);
        }
        if (merged.group)
            bound += merged.inside;
        run->problem = given;
        rc_merged_free(&merged);
    }
    rc_run_allocated(run, &arena);
    rc_arena_free(&arena);
    return bound - rounding_of_sums(given, bound);
}
