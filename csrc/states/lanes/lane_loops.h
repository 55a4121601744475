/* The loop behind rc_visit_lanes. It is compiled twice: in lanes.c, and in lanes_avx2.c. */
#include "../../base/simd.h"
#include "lanes.h"

static inline const int16_t *next_limits(const rc_lanes *lanes, uint32_t *dice) {
    *dice = *dice * 1664525u + 1013904223u;
    return lanes->limits + (*dice >> 20);
}

/* Sums the weights of v's links to each color from `low` up to `high`, or counts them if they are common. */
static RC_SIMD_INLINE void sum_links(const rc_lane_graph *graph, const int16_t *color, int32_t v,
                                     int32_t colors, int32_t low, int32_t high, bool common, rc_shorts *sum) {
    RC_UNROLL
    for (int32_t k = low; k < high; k++)
        sum[k] = rc_all16(0);
    const rc_lane_link *end = graph->links + graph->start[v + 1];
#ifdef __GNUC__
#pragma GCC unroll 4
#endif
    for (const rc_lane_link *link = graph->links + graph->start[v]; link < end; link++) {
        rc_shorts other = rc_load16(color + link->at), weight = rc_load_doubled16(link->weight);
        if (colors == 2) { /* the color is then itself the count */
            sum[1] = rc_add16(sum[1], common ? other : rc_mul16(other, weight));
            continue;
        }
        RC_UNROLL
        for (int32_t k = low; k < high; k++) {
            rc_shorts there = rc_equal16(other, rc_all16((int16_t)k));
            sum[k] = common ? rc_sub16(sum[k], there) : rc_add16(sum[k], rc_and16(there, weight));
        }
    }
}

/* Writes what v would pay in each color. Color 0 has the links that no other color has. */
static RC_SIMD_INLINE void add_links(const rc_lane_graph *graph, const int16_t *color, int32_t v,
                                     int32_t colors, bool common, rc_shorts *cost) {
    rc_shorts sum[RC_MOST_LANE_COLORS];
    /* Two passes over the links are quicker than one whose sums do not fit in the registers. */
    int32_t middle = colors > RC_SIMD_REGISTERS / 2 ? colors / 2 + 1 : colors;
    sum_links(graph, color, v, colors, 1, middle, common, sum);
    if (middle < colors)
        sum_links(graph, color, v, colors, middle, colors, common, sum);
    cost[0] = rc_all16(graph->base[v * colors]);
    RC_UNROLL
    for (int32_t k = 1; k < colors; k++) {
        sum[k] = common ? rc_mul16(sum[k], rc_all16(graph->common)) : sum[k];
        cost[k] = rc_add16(rc_all16(graph->base[v * colors + k]), sum[k]);
        cost[0] = rc_sub16(cost[0], sum[k]);
    }
}

/* A vertex takes the other color that is furthest below its limit, if that is below its own cost. Returns
 * the changes in cost. */
static RC_SIMD_INLINE rc_shorts choose(int16_t *color, const rc_shorts *cost, const int16_t *limits,
                                       int32_t colors) {
    rc_shorts old = rc_load16(color), zero = rc_all16(0);
    if (colors == 2) {
        rc_shorts is_second = rc_sub16(zero, old), apart = rc_sub16(cost[1], cost[0]);
        rc_shorts change = rc_add16(rc_xor16(apart, is_second), old);
        rc_shorts limit = rc_select16(is_second, rc_load16(limits), rc_load16(limits + RC_LANES));
        rc_shorts moves = rc_greater16(limit, change);
        rc_store16(color, rc_xor16(old, rc_and16(moves, rc_all16(1))));
        return rc_and16(change, moves);
    }
    rc_shorts best = rc_all16(INT16_MAX), own = zero, next = zero, paid = cost[0];
    RC_UNROLL
    for (int32_t k = 0; k < colors; k++) {
        rc_shorts ks = rc_all16((int16_t)k), here = rc_equal16(old, ks);
        /* The highest score for the color that it has. This is quicker than a selection under SSE2. */
        rc_shorts score = rc_max16(rc_sub16(cost[k], rc_load16(limits + k * RC_LANES)),
                                   rc_xor16(here, rc_all16(INT16_MIN)));
        rc_shorts better = rc_greater16(best, score);
        own = rc_or16(own, rc_and16(here, cost[k]));
        next = rc_max16(next, rc_and16(better, ks));
        paid = k ? rc_select16(better, cost[k], paid) : paid;
        best = k ? rc_min16(best, score) : score;
    }
    rc_shorts moves = rc_greater16(own, best);
    rc_store16(color, rc_select16(moves, next, old));
    return rc_and16(rc_sub16(paid, own), moves);
}

static RC_SIMD_INLINE int64_t visit_with(const rc_lane_graph *given, rc_lanes *lanes, int32_t first,
                                         int32_t end, int32_t colors, bool common) {
    const rc_lane_graph graph = *given; /* a copy, which the stores below cannot be thought to change */
    rc_ints both = rc_all32(0), seconds = both, uphill = both; /* of each two lanes */
    rc_shorts temperature = rc_all16(lanes->temperature);
    int16_t *color = lanes->color;
    uint32_t dice = lanes->dice;
    for (int32_t v = first; v < end; v++) {
        rc_shorts cost[RC_MOST_LANE_COLORS];
        add_links(&graph, color, v, colors, common, cost);
        rc_shorts change = choose(color + v * RC_LANES, cost, next_limits(lanes, &dice), colors);
        both = rc_add32(both, rc_pair_sums(change));
        seconds = rc_add32(seconds, rc_pair_seconds(change));
        uphill = rc_add32(uphill, rc_pair_sums(rc_min16(rc_max16(change, rc_all16(0)), temperature)));
    }
    lanes->dice = dice;
    int32_t sums[3][RC_LANES / 2];
    rc_store32(sums[0], rc_sub32(both, seconds));
    rc_store32(sums[1], seconds);
    rc_store32(sums[2], uphill);
    int64_t total = 0;
    for (int32_t i = 0; i < RC_LANES / 2; i++) {
        lanes->energy[2 * i] += sums[0][i];
        lanes->energy[2 * i + 1] += sums[1][i];
        total += sums[2][i];
    }
    return total;
}

/* Each number of colors gets its own copy of the loop, which keeps the costs in registers. */
#define VISIT_WITH(colors)                                                                                   \
    case colors:                                                                                             \
        return graph->common ? visit_with(graph, lanes, first, end, colors, true)                            \
                             : visit_with(graph, lanes, first, end, colors, false)

RC_SIMD static int64_t visit_lanes(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
    switch (graph->colors) {
        VISIT_WITH(2);
        VISIT_WITH(3);
        VISIT_WITH(4);
        VISIT_WITH(5);
        VISIT_WITH(6);
        VISIT_WITH(7);
        VISIT_WITH(8);
    }
    return 0; /* with one color, nothing can move */
}
