#include "lanes.h"

#ifdef RC_AVX2
#define RC_SIMD_AVX2
#include "lane_loops.h"

int64_t rc_visit_lanes_avx2(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end) {
    return visit_lanes(graph, lanes, first, end);
}
#endif
