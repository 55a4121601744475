#include "lanes.h"

#include "lane_loops.h"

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
    for (int32_t v = 0; v < graph->n; v++) {
        position[v] = (int32_t)before[rc_length(links, v)]++;
        graph->vertex[position[v]] = v;
    }
    graph->start[0] = 0;
}

bool rc_lane_graph_init(rc_lane_graph *graph, rc_arena *arena, const rc_landscape *landscape, bool portable) {
    int32_t n = landscape->n, colors = landscape->colors;
    double room = rc_has_preferences(landscape->problem) ? LARGEST_BESIDE_BARRED : LARGEST_COST;
    *graph = (rc_lane_graph){.n = n, .colors = colors, .shrink = room / largest_cost(landscape)};
    graph->uses_avx2 = !portable && rc_has_avx2();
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
            int32_t base = cost < RC_BARRED ? (int32_t)(graph->shrink * cost) : BARRED;
            /* A visit takes the neighbors in every other color off the cost of the first. */
            if (color == 0)
                base += sum;
            assert(base >= INT16_MIN && base <= INT16_MAX);
            graph->base[i * colors + color] = (int16_t)base;
        }
    }
    graph->common = same ? graph->links->weight[0] : 0;
    return true;
}

int64_t rc_visit_lanes(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
#ifdef RC_AVX2
    if (graph->uses_avx2)
        return rc_visit_lanes_avx2(graph, lanes, first, end);
#endif
    return visit_lanes(graph, lanes, first, end);
}
