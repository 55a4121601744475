#include "extraction.h"

#define GRADED 0.8        /* of the variance of the color costs must lie between the colors */
#define DEGREE_WORTH 1e-9 /* of a vertex: so little that the degrees only break ties */

/* The colors from the cheapest to the dearest, and the place of each in that order. */
typedef struct {
    const rc_landscape *landscape;
    int32_t *color_at, *rank_of;
} color_order;

/* A tabu search for the members of one class. */
typedef struct {
    int32_t *candidates, count;
    int32_t *degree;   /* by vertex: its conflicts with the vertices that have no color yet */
    int32_t *blockers; /* by vertex: its conflicts with the members */
    bool *is_member;
    int64_t *tabu_until, pass; /* a vertex that was pushed out stays out until that pass is over */
    /* The size of the class. The degrees break ties, since a class that takes many conflicts away leaves an
     * easier graph. */
    double score, best_score;
    double began; /* on the state's count of work */
} class_search;

typedef struct {
    rc_state state;
    const color_order *order;
    const rc_lists *conflicts;
    rc_random random;
    int32_t *color; /* -1 for none yet. The class in hand has the best members found so far */
    int32_t rank;   /* of the class in hand */
    class_search search;
} extraction;

static rc_state *create(rc_arena *arena, const void *costs, rc_random *random, bool is_first) {
    const color_order *order = costs;
    int32_t n = order->landscape->n;
    extraction *self = RC_NEW(arena, extraction, 1);
    (void)is_first;
    if (!self)
        return NULL;
    *self = (extraction){.state = {.unit = 1 / order->landscape->scale, .tick = RC_ROUND},
                         .order = order,
                         .conflicts = &order->landscape->problem->instance->conflicts,
                         .random = rc_fork(random),
                         .color = RC_NEW(arena, int32_t, n),
                         .search = {.candidates = RC_NEW(arena, int32_t, n),
                                    .degree = RC_NEW(arena, int32_t, n),
                                    .blockers = RC_NEW(arena, int32_t, n),
                                    .is_member = RC_NEW(arena, bool, n),
                                    .tabu_until = RC_NEW(arena, int64_t, n)}};
    self->state.blur = rc_landscape_blur(order->landscape);
    return &self->state;
}

static void add_to_degrees(extraction *self, int32_t v, int32_t change) {
    RC_EACH (e, *self->conflicts, v)
        self->search.degree[self->conflicts->item[e]] += change;
    self->state.work += rc_length(self->conflicts, v);
}

/* Returns how many vertices have no color yet. */
static int32_t open_class(extraction *self, int32_t rank) {
    const rc_landscape *landscape = self->order->landscape;
    class_search *search = &self->search;
    int32_t uncolored = 0;
    self->rank = rank;
    search->count = 0;
    search->score = search->best_score = 0;
    search->pass = 0;
    for (int32_t v = 0; v < landscape->n; v++) {
        search->blockers[v] = 0;
        search->is_member[v] = false;
        search->tabu_until[v] = 0;
        if (self->color[v] >= 0)
            continue;
        uncolored++;
        if (rank == landscape->colors ||
            rc_landscape_cost(landscape, v, self->order->color_at[rank]) == RC_BARRED)
            continue;
        int32_t place = rc_below(&self->random, search->count + 1); /* shuffles them */
        search->candidates[search->count] = search->candidates[place];
        search->count++;
        search->candidates[place] = v;
    }
    self->state.work += 100 + 3.0 * landscape->n + 10.0 * uncolored;
    search->began = self->state.work;
    return uncolored;
}

/* Keeps the classes of the best coloring up to that of a random vertex, or none if there is no best yet. */
static void start_again(extraction *self) {
    const rc_state *state = &self->state;
    const int32_t *rank_of = self->order->rank_of;
    int32_t n = self->order->landscape->n, kept = 0;
    if (state->best_energy < INFINITY)
        kept = rank_of[state->best[rc_below(&self->random, n)]];
    RC_ZERO(self->search.degree, n);
    for (int32_t v = 0; v < n; v++) {
        self->color[v] = kept && rank_of[state->best[v]] < kept ? state->best[v] : -1;
        if (self->color[v] < 0)
            add_to_degrees(self, v, 1);
    }
    open_class(self, kept);
}

static bool begin(rc_state *state, const int32_t *start) {
    (void)start;
    state->keeps = true;
    start_again((extraction *)state);
    return true;
}

static void set_member(extraction *self, int32_t v, bool is_member) {
    class_search *search = &self->search;
    int32_t change = is_member ? 1 : -1;
    assert(search->is_member[v] != is_member && !(is_member && search->blockers[v]));
    search->is_member[v] = is_member;
    search->score += change * (1 + DEGREE_WORTH * search->degree[v]);
    RC_EACH (e, *self->conflicts, v)
        search->blockers[self->conflicts->item[e]] += change;
    self->state.work += 20 + 0.7 * rc_length(self->conflicts, v);
}

static void push_in(extraction *self, int32_t v) {
    class_search *search = &self->search;
    for (int64_t e = self->conflicts->start[v]; search->blockers[v]; e++) {
        int32_t u = self->conflicts->item[e];
        if (search->is_member[u]) {
            set_member(self, u, false);
            search->tabu_until[u] = search->pass + rc_below(&self->random, RC_EXTRACTION_TENURE);
        }
    }
    set_member(self, v, true);
}

/* One of the least blocked of a few candidates joins, whatever that costs. */
static void kick(extraction *self) {
    const class_search *search = &self->search;
    int32_t best = -1;
    for (int32_t i = 0; i < RC_EXTRACTION_DRAWS; i++) {
        int32_t v = search->candidates[rc_below(&self->random, search->count)];
        if (!search->is_member[v] && (best < 0 || search->blockers[v] < search->blockers[best]))
            best = v;
    }
    if (best >= 0)
        push_in(self, best);
}

/* Each candidate joins if at most one member must leave for it, so a pass never shrinks the class. */
static void make_pass(extraction *self) {
    class_search *search = &self->search;
    bool has_moved = false;
    search->pass++;
    for (int32_t i = 0; i < search->count; i++) {
        int32_t v = search->candidates[i];
        if (search->blockers[v] <= 1 && !search->is_member[v] && search->tabu_until[v] < search->pass) {
            push_in(self, v);
            has_moved = true;
        }
    }
    self->state.work += 30 + search->count;
    if (search->score > search->best_score) {
        search->best_score = search->score;
        for (int32_t i = 0; i < search->count; i++) {
            int32_t v = search->candidates[i];
            self->color[v] = search->is_member[v] ? self->order->color_at[self->rank] : -1;
        }
        self->state.work += search->count;
    }
    if (!has_moved || !rc_below(&self->random, RC_EXTRACTION_CALM))
        kick(self);
}

/* A class gets work by its size, and by how many vertices it has to choose from. */
static bool is_class_finished(const extraction *self) {
    const class_search *search = &self->search;
    double n = self->state.vertices, share = search->best_score / n * search->count / n;
    return search->pass >= (int64_t)RC_EXTRACTION_PASSES * search->count ||
           self->state.work - search->began > share * self->state.length;
}

static void keep_if_best(extraction *self) {
    const rc_landscape *landscape = self->order->landscape;
    double energy = 0;
    for (int32_t v = 0; v < landscape->n; v++)
        energy += rc_landscape_cost(landscape, v, self->color[v]);
    /* Going on from an equal coloring gives the later classes other vertices to choose from. */
    if (rc_is_new_best(&self->state, energy) || energy == self->state.best_energy)
        RC_COPY(self->state.best, self->color, landscape->n);
}

static void close_class(extraction *self) {
    for (int32_t i = 0; i < self->search.count; i++)
        if (self->color[self->search.candidates[i]] >= 0)
            add_to_degrees(self, self->search.candidates[i], -1);
    int32_t uncolored = open_class(self, self->rank + 1);
    if (!uncolored)
        keep_if_best(self);
    if (!uncolored || self->rank == self->order->landscape->colors)
        start_again(self);
}

/* There is no temperature, so it reports no visits and the schedule leaves it alone. */
static double sweep(rc_state *state, double work) {
    extraction *self = (extraction *)state;
    for (double end = state->work + work; state->work < end;) {
        if (is_class_finished(self))
            close_class(self);
        else
            make_pass(self);
    }
    return 0;
}

static const rc_state_kind EXTRACTION_STATE = {.create = create, .begin = begin, .sweep = sweep};

/* Writes the mean cost of each color, and says whether those explain most of the costs. */
static bool are_colors_graded(const rc_landscape *landscape, double *mean) {
    double count = 0, sum = 0, squares = 0, squares_of_means = 0;
    for (int32_t color = 0; color < landscape->colors; color++) {
        double own_count = 0, own_sum = 0;
        for (int32_t v = 0; v < landscape->n; v++) {
            double cost = rc_landscape_cost(landscape, v, color);
            if (cost != RC_BARRED) {
                own_count++;
                own_sum += cost;
                squares += cost * cost;
            }
        }
        mean[color] = own_sum / fmax(own_count, 1);
        count += own_count;
        sum += own_sum;
        squares_of_means += own_sum * mean[color];
    }
    return squares_of_means - sum * sum / count > GRADED * (squares - sum * sum / count);
}

bool rc_open_extraction(rc_option *option, rc_arena *arena, const rc_landscape *landscape) {
    const rc_problem *problem = landscape->problem;
    if (!problem->color_costs.start || problem->home || problem->capacity || !landscape->has_conflicts ||
        rc_has_penalties(problem->instance))
        return false;
    color_order *order = RC_NEW(arena, color_order, 1);
    double *mean = RC_NEW(arena, double, landscape->colors);
    int32_t *color_at = RC_NEW(arena, int32_t, landscape->colors);
    int32_t *rank_of = RC_NEW(arena, int32_t, landscape->colors);
    if (arena->failed || !are_colors_graded(landscape, mean))
        return false;
    for (int32_t color = 0; color < landscape->colors; color++) {
        int32_t rank = color;
        for (; rank > 0 && mean[color_at[rank - 1]] > mean[color]; rank--)
            color_at[rank] = color_at[rank - 1];
        color_at[rank] = color;
    }
    for (int32_t rank = 0; rank < landscape->colors; rank++)
        rank_of[color_at[rank]] = rank;
    *order = (color_order){landscape, color_at, rank_of};
    *option = (rc_option){.kind = &EXTRACTION_STATE, .costs = order, .bytes = 30.0 * landscape->n};
    return true;
}
