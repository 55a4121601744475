#include "decoder.h"

#include "../base/bitset.h"

#define PAPER_OVERFLOW_COST 1e4
#define LARGEST_BITSETS 16384 /* vertices: 32 MB a matrix */

void rc_decoder_init(rc_decoder *decoder, rc_arena *arena, const rc_solver *solver) {
    const rc_problem *problem = &solver->problem;
    const rc_instance *instance = problem->instance;
    int32_t n = problem->n;
    size_t words = rc_words(n), classes = (size_t)RC_MAX(n, problem->colors) + 1;
    *decoder = (rc_decoder){.problem = problem, .rule = solver->rule, .words = words};
    decoder->color = RC_NEW(arena, int32_t, n);
    decoder->next = RC_NEW(arena, int32_t, n);
    decoder->first = RC_NEW(arena, int32_t, classes);
    decoder->blocked_for = RC_NEW(arena, int32_t, classes);
    decoder->weight = RC_NEW(arena, double, classes);
    decoder->cost = RC_NEW(arena, double, classes);
    if (n <= LARGEST_BITSETS && (double)n * (double)words <= 4.0 * (double)instance->conflicts.start[n]) {
        decoder->conflict_bits = rc_conflict_bits(arena, instance);
        decoder->blocked = RC_NEW(arena, uint64_t, ((size_t)n + 1) * words);
    }
    if (arena->failed)
        return;
    rc_penalty_sums(instance, decoder->cost);
    double twice_all = 0;
    for (int32_t v = 0; v < n; v++)
        twice_all += decoder->cost[v];
    decoder->overflow_cost = fmax(PAPER_OVERFLOW_COST, twice_all);
    decoder->work = 100 + (double)rc_instance_entries(instance) + (double)n * problem->colors;
}

static void open_class(rc_decoder *decoder, int32_t color) {
    decoder->first[color] = decoder->blocked_for[color] = -1;
    decoder->weight[color] = decoder->cost[color] = 0;
    if (decoder->blocked && color <= decoder->problem->n)
        RC_ZERO(decoder->blocked + (size_t)color * decoder->words, decoder->words);
}

static inline bool is_free(const rc_decoder *decoder, int32_t v, int32_t color) {
    if (decoder->blocked)
        return !rc_has(decoder->blocked + (size_t)color * decoder->words, v);
    return decoder->blocked_for[color] != v;
}

static inline double cost_in(const rc_decoder *decoder, int32_t v, int32_t color) {
    const rc_instance *instance = decoder->problem->instance;
    if (instance->storage == RC_PRODUCT)
        return instance->scale * (instance->weights[v] * decoder->weight[color]);
    if (instance->storage == RC_SPARSE)
        return decoder->cost[color];
    double cost = 0;
    for (int32_t u = decoder->first[color]; u >= 0; u = decoder->next[u])
        cost += rc_matrix_row(instance, v)[u];
    return cost;
}

static int32_t first_free(const rc_decoder *decoder, int32_t v, int32_t from, int32_t end) {
    while (from < end && !is_free(decoder, v, from))
        from++;
    return from;
}

/* Under a constant penalty the first free class among the smallest is the cheapest, and is seldom far. */
static int32_t free_and_smallest(rc_decoder *decoder, int32_t v) {
    double smallest = decoder->weight[decoder->lightest];
    for (int32_t color = decoder->lightest; color < decoder->problem->colors; color++)
        if (decoder->weight[color] == smallest && is_free(decoder, v, color))
            return color;
    return -1;
}

static void find_lightest(rc_decoder *decoder, double smallest) {
    for (;; decoder->lightest++) {
        if (decoder->lightest == decoder->problem->colors) {
            decoder->lightest = 0;
            smallest++;
        }
        if (decoder->weight[decoder->lightest] == smallest)
            return;
    }
}

/* Ties go to the lowest color. Returns `colors` if none is free. */
static int32_t cheapest_free(rc_decoder *decoder, int32_t v) {
    const rc_instance *instance = decoder->problem->instance;
    int32_t colors = decoder->problem->colors, best = colors;
    int32_t smallest = instance->constant && instance->scale > 0 ? free_and_smallest(decoder, v) : -1;
    if (smallest >= 0)
        return smallest;
    double least = INFINITY;
    for (int32_t color = 0; color < colors && least > 0; color++) {
        double cost = is_free(decoder, v, color) ? cost_in(decoder, v, color) : INFINITY;
        best = cost < least ? color : best;
        least = RC_MIN(cost, least);
    }
    return best;
}

static void look_at_neighbors(rc_decoder *decoder, int32_t v) {
    const rc_instance *instance = decoder->problem->instance;
    if (!decoder->blocked)
        RC_EACH (e, instance->conflicts, v)
            if (decoder->color[instance->conflicts.item[e]] >= 0)
                decoder->blocked_for[decoder->color[instance->conflicts.item[e]]] = v;
    RC_EACH (e, instance->penalties, v)
        if (decoder->color[instance->penalties.item[e]] >= 0)
            decoder->cost[decoder->color[instance->penalties.item[e]]] += instance->penalties.value[e];
}

static void join(rc_decoder *decoder, int32_t v, int32_t color) {
    const rc_instance *instance = decoder->problem->instance;
    RC_EACH (e, instance->penalties, v)
        if (decoder->color[instance->penalties.item[e]] >= 0)
            decoder->cost[decoder->color[instance->penalties.item[e]]] = 0;
    decoder->color[v] = color;
    decoder->next[v] = decoder->first[color];
    decoder->first[color] = v;
    double before = decoder->weight[color];
    if (instance->weights)
        decoder->weight[color] += instance->weights[v];
    if (instance->constant && color == decoder->lightest)
        find_lightest(decoder, before);
    if (!decoder->blocked)
        return;
    size_t words = decoder->words;
    uint64_t *blocked = decoder->blocked + (size_t)color * words;
    const uint64_t *conflicts = decoder->conflict_bits + (size_t)v * words;
    for (size_t w = 0; w < words; w++)
        blocked[w] |= conflicts[w];
}

double rc_decode_order(rc_decoder *decoder, const int32_t *order) {
    int32_t n = decoder->problem->n, colors = decoder->problem->colors;
    for (int32_t color = 0; color < colors; color++)
        open_class(decoder, color);
    for (int32_t v = 0; v < n; v++)
        decoder->color[v] = -1;
    decoder->classes = colors;
    decoder->lightest = 0;
    double rigidity = 0;
    for (int32_t i = 0; i < n; i++) {
        int32_t v = order[i];
        look_at_neighbors(decoder, v);
        int32_t color = decoder->rule == RC_DECODER_CHEAPEST ? cheapest_free(decoder, v) : 0;
        color = first_free(decoder, v, color, decoder->classes);
        if (color == decoder->classes)
            open_class(decoder, decoder->classes++);
        rigidity += cost_in(decoder, v, color);
        join(decoder, v, color);
    }
    return rigidity + (decoder->classes > colors ? decoder->overflow_cost : 0);
}
