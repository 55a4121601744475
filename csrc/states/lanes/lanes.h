/* Sixteen colorings of one sparse graph, side by side in the lanes of a vector.
 *
 * With few colors, adding up a vertex's links afresh takes about as long as keeping a table up to date, since
 * it has no branch to mispredict. The same instructions can then serve sixteen colorings for the price of
 * one. */
#ifndef RC_LANES_H
#define RC_LANES_H

#include "../table/landscape.h"

enum { RC_LANES = 16, RC_MOST_LANE_COLORS = 8, RC_LANE_LIMITS = 4096 };

typedef struct {
    int32_t at;        /* of the neighbor's colors */
    int16_t weight[2]; /* twice, which loads into all lanes in one step */
} rc_lane_link;

/* A landscape in 16 bits, with the vertices in order of degree so that the processor can foresee each loop.
 */
typedef struct {
    int32_t n, colors;
    int32_t *vertex; /* the landscape's, for each of ours */
    int64_t *start;
    rc_lane_link *links;
    int16_t *base;  /* n x colors: the color costs; color 0 also has the sum of the links */
    int16_t common; /* the weight of every link, if they all have the same; otherwise 0 */
    double shrink;  /* our units in one of the landscape's */
    bool uses_avx2;
} rc_lane_graph;

typedef struct {
    int16_t *color; /* n x RC_LANES */
    int16_t limits[RC_LANE_LIMITS + RC_MOST_LANE_COLORS * RC_LANES];
    int16_t temperature;
    uint32_t dice;
    int64_t energy[RC_LANES]; /* beside that of the start */
} rc_lanes;

/* False if 16 bits would blur the costs too much. */
bool rc_lane_graph_init(rc_lane_graph *graph, rc_arena *arena, const rc_landscape *landscape, bool portable);
/* Gives each vertex from `first` up to `end`, at most 4,096 of them, the chance to move in every lane.
 * Returns the sum of the worsening moves, each counted up to the temperature. */
int64_t rc_visit_lanes(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end);
/* There only where RC_AVX2 is defined. */
int64_t rc_visit_lanes_avx2(const rc_lane_graph *graph, rc_lanes *lanes, int32_t first, int32_t end);

#endif
