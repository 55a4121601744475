/* The vector loops, with AVX2 and without, against what they mean, written one number at a time. */
#include "../../csrc/base/vectors.h"
#include "../../csrc/states/lanes/lanes.h"
#include "../../csrc/states/table/kernels.h"
#include "support.h"

enum { LENGTH = 3 * RC_BLOCK, COLORS = 5, VERTICES = 30, MOST_LINKS = 9 };

static rc_random dice = {1};

static int32_t between(int32_t lowest, int32_t highest) {
    return lowest + rc_below(&dice, highest - lowest + 1);
}

static void fill(int32_t *values, int32_t count, int32_t lowest, int32_t highest) {
    for (int32_t i = 0; i < count; i++)
        values[i] = between(lowest, highest);
}

static void check_scan(rc_kernels kernels, int32_t size, bool with_refund) {
    int32_t row[LENGTH], own[LENGTH], leaving_gain[LENGTH], limit[LENGTH], hits[LENGTH],
        entering = between(0, 4 * size);
    fill(row, LENGTH, -size, size);
    fill(own, LENGTH, -size, size);
    fill(leaving_gain, LENGTH, 0, with_refund ? size : 0);
    fill(limit, LENGTH, -size, size);
    int32_t count = kernels.scan(LENGTH, row, entering, own, with_refund ? leaving_gain : NULL, limit, hits),
            seen = 0;
    for (int32_t u = 0; u < LENGTH; u++)
        if (row[u] + entering - own[u] - leaving_gain[u] < limit[u])
            CHECK(seen < count && hits[seen++] == u);
    CHECK(seen == count);
}

static void check_scan_block(rc_kernels kernels, int32_t size) {
    int32_t costs[COLORS * LENGTH], limits[RC_LIMIT_ROWS + RC_BLOCK];
    rc_least_prices prices[COLORS];
    fill(costs, COLORS * LENGTH, -size, size);
    fill(limits, RC_LIMIT_ROWS + RC_BLOCK, -size, size);
    for (int32_t color = 0; color < COLORS; color++)
        prices[color] = (rc_least_prices){between(-size, size), between(-size, size)};
    uint32_t expected = 0;
    for (int32_t v = 0; v < RC_BLOCK; v++) {
        int32_t own = between(0, COLORS - 1), barred = between(0, COLORS - 1);
        for (int32_t color = 0; color < COLORS; color++) {
            int32_t change =
                costs[color * LENGTH + v] + prices[color].enter - costs[own * LENGTH + v] + prices[own].leave;
            if (color != own && color != barred && change < limits[rc_limits_offset(color) + v])
                expected |= UINT32_C(1) << v;
        }
        costs[barred * LENGTH + v] += barred == own ? 0 : RC_BARRED;
        costs[own * LENGTH + v] += RC_OWN;
    }
    CHECK(kernels.scan_block(costs, LENGTH, COLORS, prices, limits) == expected);
}

static void check_transfer(rc_kernels kernels, int32_t size) {
    int32_t weights[LENGTH], color[LENGTH], before[3 * LENGTH], after[3 * LENGTH];
    fill(weights, LENGTH, -size, size);
    fill(color, LENGTH, 0, 2);
    fill(before, 3 * LENGTH, -size, size);
    memcpy(after, before, sizeof after);
    kernels.transfer(LENGTH, weights, after, after + LENGTH, after + 2 * LENGTH, color, 2, 1);
    for (int32_t u = 0; u < LENGTH; u++) {
        CHECK(after[u] == before[u] - weights[u] && after[LENGTH + u] == before[LENGTH + u] + weights[u]);
        CHECK(after[2 * LENGTH + u] ==
              before[2 * LENGTH + u] + ((color[u] == 1) - (color[u] == 2)) * weights[u]);
    }
}

static int32_t cost_in(const rc_lane_graph *graph, const rc_lanes *lanes, int32_t v, int32_t lane,
                       int32_t color) {
    int32_t cost = graph->base[v * graph->colors + color];
    for (int64_t e = graph->start[v]; e < graph->start[v + 1]; e++) {
        int32_t other = lanes->color[graph->links[e].at + lane];
        cost += (color ? other == color : -(other != 0)) * graph->links[e].weight[0];
    }
    return cost;
}

static int64_t visit_plainly(const rc_lane_graph *graph, rc_lanes *lanes) {
    int64_t uphill = 0;
    for (int32_t v = 0; v < graph->n; v++) {
        lanes->dice = lanes->dice * 1664525u + 1013904223u;
        for (int32_t lane = 0; lane < RC_LANES; lane++) {
            int16_t *at = &lanes->color[v * RC_LANES + lane], old = *at;
            int32_t own = cost_in(graph, lanes, v, lane, old), least = own;
            for (int16_t color = 0; color < graph->colors; color++) {
                int32_t limit = lanes->limits[(int32_t)(lanes->dice >> 20) + color * RC_LANES + lane];
                int32_t score = cost_in(graph, lanes, v, lane, color) - limit;
                if (color != old && score < least) {
                    least = score;
                    *at = color;
                }
            }
            int32_t change = cost_in(graph, lanes, v, lane, *at) - own;
            lanes->energy[lane] += change;
            uphill += RC_MIN(RC_MAX(change, 0), lanes->temperature);
        }
    }
    return uphill;
}

static void check_lanes(int32_t colors, int16_t common, int32_t size, bool uses_avx2) {
    int64_t start[VERTICES + 1] = {0};
    rc_lane_link links[VERTICES * MOST_LINKS];
    int16_t base[VERTICES * RC_MOST_LANE_COLORS], color[2][VERTICES * RC_LANES];
    for (int32_t v = 0; v < VERTICES; v++) {
        start[v + 1] = start[v] + between(0, MOST_LINKS);
        for (int64_t e = start[v]; e < start[v + 1]; e++) {
            int16_t weight = common ? common : (int16_t)between(-size, size);
            links[e] = (rc_lane_link){(v + between(1, VERTICES - 1)) % VERTICES * RC_LANES, {weight, weight}};
        }
    }
    for (int32_t i = 0; i < VERTICES * colors; i++)
        base[i] = (int16_t)between(0, size);
    for (int32_t i = 0; i < VERTICES * RC_LANES; i++)
        color[0][i] = color[1][i] = (int16_t)between(0, colors - 1);
    rc_lane_graph graph = {.n = VERTICES,
                           .colors = colors,
                           .start = start,
                           .links = links,
                           .base = base,
                           .common = common,
                           .uses_avx2 = uses_avx2};
    rc_lanes lanes = {.color = color[0], .temperature = (int16_t)size, .dice = 7};
    for (size_t i = 0; i < sizeof lanes.limits / sizeof *lanes.limits; i++)
        lanes.limits[i] = (int16_t)between(-size, 3 * size);
    rc_lanes expected = lanes;
    expected.color = color[1];
    CHECK(rc_visit_lanes(&graph, &lanes, 0, VERTICES) == visit_plainly(&graph, &expected));
    CHECK(!memcmp(color[0], color[1], sizeof *color) &&
          !memcmp(lanes.energy, expected.energy, sizeof lanes.energy));
}

int main(void) {
    for (int round = 0; round < 40; round++) {
        bool portable = round % 2, has_ties = round % 4 < 2;
        int32_t size = has_ties ? 3 : RC_LARGEST_COST, lane_size = has_ties ? 3 : 1500;
        rc_kernels kernels = rc_choose_kernels(portable);
        check_scan(kernels, size, false);
        check_scan(kernels, size, true);
        check_scan_block(kernels, size);
        check_transfer(kernels, size);
        for (int32_t colors = 2; colors <= RC_MOST_LANE_COLORS; colors++) {
            check_lanes(colors, 0, lane_size, !portable && rc_has_avx2());
            check_lanes(colors, (int16_t)between(-lane_size, lane_size), lane_size,
                        !portable && rc_has_avx2());
        }
    }
    puts("vectors: ok");
    return 0;
}
