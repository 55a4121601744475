/* Turns an ordering of the vertices into a coloring: each in turn takes a color that none of its conflicts
 * has. Every ordering gives a proper coloring, if with too many colors, so crossover never needs a repair. */
#ifndef RC_DECODER_H
#define RC_DECODER_H

#include "../model/solver.h"

typedef struct {
    const rc_problem *problem;
    rc_decoder_rule rule;
    double overflow_cost; /* on an ordering that needs extra colors; above any rigidity */
    double work;          /* of one decoding */
    int32_t *color;
    int32_t classes; /* in use, counting all the problem's colors */
    size_t words;
    uint64_t *conflict_bits, *blocked; /* by vertex and by class; null where they would be too large */
    int32_t *blocked_for;              /* without them: the vertex that last found each color blocked */
    int32_t *first, *next;             /* each class as a list */
    double *weight, *cost;             /* by class */
    int32_t lightest;                  /* under a constant penalty: the first of the smallest classes */
} rc_decoder;

void rc_decoder_init(rc_decoder *decoder, rc_arena *arena, const rc_solver *solver);
/* Fills decoder->color and returns its rigidity, plus the overflow cost if it took extra colors. */
double rc_decode_order(rc_decoder *decoder, const int32_t *order);

#endif
