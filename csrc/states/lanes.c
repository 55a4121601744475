#include "lanes.h"

#include "../base/vectors.h"

/* A cost, the mark of a forbidden color and a limit must add up within 16 bits. */
enum { LARGEST_COST = 16000, LARGEST_BESIDE_BARRED = 4000, BARRED = 20000 };
#define LEAST_TYPICAL 30 /* units; with fewer, rounding would show at the temperatures that matter */

static double largest_cost(const rc_landscape *landscape) {
    double largest = 1;
    for (int32_t v = 0; v < landscape->n; v++) {
        double sum = 0, own = 0;
        RC_EACH (e, landscape->links, v)
            sum += fabs((double)landscape->weights[e]);
        for (int32_t color = 0; color < landscape->colors; color++)
            if (rc_landscape_cost(landscape, v, color) < RC_BARRED)
                own = fmax(own, rc_landscape_cost(landscape, v, color));
        largest = fmax(largest, sum + own);
    }
    return largest;
}

/* A counting sort, which keeps neighbors near each other if they were. Writes the inverse to `position`. */
static void order_by_degree(rc_lane_graph *graph, const rc_lists *links, int32_t *position) {
    int64_t *before = graph->start;
    for (int32_t v = 0; v < graph->n; v++)
        before[rc_length(links, v) + 1]++;
    for (int32_t degree = 0; degree < graph->n; degree++)
        before[degree + 1] += before[degree];
    for (int32_t v = 0; v < graph->n; v++)
        graph->vertex[position[v] = (int32_t)before[rc_length(links, v)]++] = v;
    graph->start[0] = 0;
}

bool rc_lane_graph_init(rc_lane_graph *graph, rc_arena *arena, const rc_landscape *landscape, bool portable) {
    int32_t n = landscape->n, colors = landscape->colors;
    double room = rc_has_preferences(landscape->problem) ? LARGEST_BESIDE_BARRED : LARGEST_COST;
    *graph = (rc_lane_graph){.n = n, .colors = colors, .shrink = room / largest_cost(landscape)};
#ifdef RC_AVX2
    graph->uses_avx2 = !portable && rc_has_avx2();
#endif
    (void)portable;
    if (graph->shrink * landscape->typical < LEAST_TYPICAL)
        return false;
    graph->vertex = RC_NEW(arena, int32_t, n);
    graph->start = RC_NEW(arena, int64_t, n + 1);
    graph->links = RC_NEW(arena, rc_lane_link, landscape->weight_count + 1);
    graph->base = RC_NEW(arena, int16_t, n * colors);
    int32_t *position = RC_NEW(arena, int32_t, n);
    if (arena->failed)
        return false;
    order_by_degree(graph, &landscape->links, position);
    rc_lane_link *link = graph->links;
    bool same = true;
    for (int32_t i = 0; i < n; i++) {
        int32_t v = graph->vertex[i], sum = 0;
        RC_EACH (e, landscape->links, v) {
            int16_t weight = (int16_t)lround(graph->shrink * landscape->weights[e]);
            *link++ = (rc_lane_link){position[landscape->links.item[e]] * RC_LANES, {weight, weight}};
            same &= weight == graph->links->weight[0];
            sum += weight;
        }
        graph->start[i + 1] = link - graph->links;
        for (int32_t color = 0; color < colors; color++) {
            int32_t cost = rc_landscape_cost(landscape, v, color);
            graph->base[i * colors + color] =
                (int16_t)((cost < RC_BARRED ? (int32_t)(graph->shrink * cost) : BARRED) + (color ? 0 : sum));
        }
    }
    graph->common = same ? graph->links->weight[0] : 0;
    return true;
}

static inline const int16_t *next_limits(const rc_lanes *lanes, uint32_t *dice) {
    *dice = *dice * 1664525u + 1013904223u;
    return lanes->limits + (*dice >> 20);
}

/* A vertex takes the other color that is furthest below its limit, if that is below its own cost. */
static int64_t visit_portable(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
    int32_t colors = graph->colors, uphill[RC_LANES] = {0}, changes[RC_LANES] = {0};
    for (int32_t v = first; v < end; v++) {
        int16_t cost[RC_MOST_LANE_COLORS][RC_LANES], best[RC_LANES], next[RC_LANES], own[RC_LANES] = {0},
                                                                                     paid[RC_LANES] = {0};
        int16_t *color = lanes->color + v * RC_LANES;
        const int16_t *limits = next_limits(lanes, &lanes->dice);
        for (int16_t k = 0; k < colors; k++) {
            int16_t sum[RC_LANES] = {0};
            for (int64_t e = graph->start[v]; k && e < graph->start[v + 1]; e++) {
                const int16_t *other = lanes->color + graph->links[e].at, weight = graph->links[e].weight[0];
                for (int32_t i = 0; i < RC_LANES; i++)
                    sum[i] = (int16_t)(sum[i] + (other[i] == k ? weight : 0));
            }
            for (int32_t i = 0; i < RC_LANES; i++) {
                cost[k][i] = (int16_t)(graph->base[v * colors + k] + sum[i]);
                cost[0][i] = (int16_t)(cost[0][i] - sum[i]);
            }
        }
        for (int32_t i = 0; i < RC_LANES; i++)
            best[i] = INT16_MAX, next[i] = 0;
        for (int16_t k = 0; k < colors; k++)
            for (int32_t i = 0; i < RC_LANES; i++) {
                int16_t score = color[i] == k ? INT16_MAX : (int16_t)(cost[k][i] - limits[k * RC_LANES + i]);
                own[i] = color[i] == k ? cost[k][i] : own[i];
                next[i] = score < best[i] ? k : next[i];
                paid[i] = score < best[i] ? cost[k][i] : paid[i];
                best[i] = RC_MIN(score, best[i]);
            }
        for (int32_t i = 0; i < RC_LANES; i++) {
            int16_t change = best[i] < own[i] ? (int16_t)(paid[i] - own[i]) : 0;
            color[i] = best[i] < own[i] ? next[i] : color[i];
            changes[i] += change;
            uphill[i] += RC_MIN(RC_MAX(change, 0), lanes->temperature);
        }
    }
    int64_t total = 0;
    for (int32_t i = 0; i < RC_LANES; i++) {
        lanes->energy[i] += changes[i];
        total += uphill[i];
    }
    return total;
}

#ifdef RC_AVX2
static RC_AVX2_INLINE void add_links(const rc_lane_graph *graph, const int16_t *color, int32_t v,
                                     int32_t colors, bool common, __m256i *cost) {
    __m256i sum[RC_MOST_LANE_COLORS];
    for (int32_t k = 1; k < colors; k++)
        sum[k] = _mm256_setzero_si256();
#ifdef __GNUC__
#pragma GCC unroll 4
#endif
    for (const rc_lane_link *link = graph->links + graph->start[v], *end = graph->links + graph->start[v + 1];
         link < end; link++) {
        int32_t both;
        memcpy(&both, link->weight, sizeof both);
        __m256i other = rc_load(color + link->at), weight = _mm256_set1_epi32(both);
        if (colors == 2) /* the color is then itself the count */
            sum[1] = _mm256_add_epi16(sum[1], common ? other : _mm256_sign_epi16(weight, other));
        for (int32_t k = 1; colors > 2 && k < colors; k++) {
            __m256i there = _mm256_cmpeq_epi16(other, _mm256_set1_epi16((int16_t)k));
            sum[k] = common ? _mm256_sub_epi16(sum[k], there)
                            : _mm256_add_epi16(sum[k], _mm256_and_si256(there, weight));
        }
    }
    cost[0] = _mm256_set1_epi16(graph->base[v * colors]);
    for (int32_t k = 1; k < colors; k++) {
        sum[k] = common ? _mm256_mullo_epi16(sum[k], _mm256_set1_epi16(graph->common)) : sum[k];
        cost[k] = _mm256_add_epi16(_mm256_set1_epi16(graph->base[v * colors + k]), sum[k]);
        cost[0] = _mm256_sub_epi16(cost[0], sum[k]);
    }
}

/* Moves the vertex where it should, and returns the changes. */
static RC_AVX2_INLINE __m256i choose(int16_t *color, const __m256i *cost, const int16_t *limits,
                                     int32_t colors) {
    __m256i old = rc_load(color), never = _mm256_set1_epi16(INT16_MAX), best = never,
            zero = _mm256_setzero_si256();
    __m256i own = zero, next = zero, paid = zero;
    if (colors == 2) {
        __m256i is_second = _mm256_sub_epi16(zero, old), apart = _mm256_sub_epi16(cost[1], cost[0]);
        __m256i change = _mm256_add_epi16(_mm256_xor_si256(apart, is_second), old);
        __m256i moves = _mm256_cmpgt_epi16(
            _mm256_blendv_epi8(rc_load(limits + RC_LANES), rc_load(limits), is_second), change);
        rc_store(color, _mm256_xor_si256(old, _mm256_srli_epi16(moves, 15)));
        return _mm256_and_si256(change, moves);
    }
    for (int32_t k = 0; k < colors; k++) {
        __m256i ks = _mm256_set1_epi16((int16_t)k), here = _mm256_cmpeq_epi16(old, ks);
        __m256i score =
            _mm256_blendv_epi8(_mm256_sub_epi16(cost[k], rc_load(limits + k * RC_LANES)), never, here);
        __m256i better = _mm256_cmpgt_epi16(best, score);
        own = _mm256_or_si256(own, _mm256_and_si256(here, cost[k]));
        next = _mm256_max_epi16(next, _mm256_and_si256(better, ks));
        paid = _mm256_blendv_epi8(paid, cost[k], better);
        best = _mm256_min_epi16(best, score);
    }
    __m256i moves = _mm256_cmpgt_epi16(own, best);
    rc_store(color, _mm256_blendv_epi8(old, next, moves));
    return _mm256_and_si256(_mm256_sub_epi16(paid, own), moves);
}

static RC_AVX2_INLINE int64_t visit_vectors(const rc_lane_graph *given, rc_lanes *lanes, int32_t first,
                                            int32_t end, int32_t colors, bool common) {
    const rc_lane_graph graph = *given; /* a copy, which the stores below cannot be thought to change */
    __m256i zero = _mm256_setzero_si256(), evens = zero, odds = zero, uphill = zero;
    __m256i temperature = _mm256_set1_epi16(lanes->temperature);
    int16_t *color = lanes->color;
    uint32_t dice = lanes->dice;
    for (int32_t v = first; v < end; v++) {
        __m256i cost[RC_MOST_LANE_COLORS];
        add_links(&graph, color, v, colors, common, cost);
        __m256i change = choose(color + v * RC_LANES, cost, next_limits(lanes, &dice), colors);
        __m256i worse = _mm256_min_epi16(_mm256_max_epi16(change, zero), temperature);
        evens = _mm256_add_epi32(evens, _mm256_madd_epi16(change, _mm256_set1_epi32(1)));
        odds = _mm256_add_epi32(odds, _mm256_srai_epi32(change, 16));
        uphill = _mm256_add_epi32(uphill, _mm256_madd_epi16(worse, _mm256_set1_epi16(1)));
    }
    lanes->dice = dice;
    int32_t sums[3][RC_LANES / 2];
    rc_store(sums[0], evens);
    rc_store(sums[1], odds);
    rc_store(sums[2], uphill);
    int64_t total = 0;
    for (int32_t i = 0; i < RC_LANES / 2; i++) {
        lanes->energy[2 * i] += sums[0][i];
        lanes->energy[2 * i + 1] += sums[1][i];
        total += sums[2][i];
    }
    return total;
}

/* Each number of colors gets its own copy of the loop, which keeps all the costs in registers. */
#define VISIT_WITH(colors)                                                                                   \
    case colors:                                                                                             \
        return graph->common ? visit_vectors(graph, lanes, first, end, colors, true)                         \
                             : visit_vectors(graph, lanes, first, end, colors, false)

RC_AVX2 static int64_t visit_avx2(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
    switch (graph->colors) {
        VISIT_WITH(2);
        VISIT_WITH(3);
        VISIT_WITH(4);
        VISIT_WITH(5);
        VISIT_WITH(6);
        VISIT_WITH(7);
        VISIT_WITH(8);
    }
    return visit_portable(graph, lanes, first, end);
}
#endif

int64_t rc_visit_lanes(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
#ifdef RC_AVX2
    if (graph->uses_avx2)
        return visit_avx2(graph, lanes, first, end);
#endif
    return visit_portable(graph, lanes, first, end);
}
