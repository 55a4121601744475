/* The vector loops as compiled for AVX2. Only kernels.c and lanes.c, which choose them, need this. */
#ifndef RC_STATES_AVX2_H
#define RC_STATES_AVX2_H

#include "../base/vectors.h"
#include "table/kernels.h"
#include "lanes/lanes.h"

#ifdef RC_AVX2
rc_kernels rc_kernels_avx2(void);
int64_t rc_visit_lanes_avx2(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end);
#endif

#endif
