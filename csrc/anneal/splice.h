/* Crossovers that go by what two good colorings have in common, once their colors are matched up.
 *
 * In a sparse problem, the vertices on which they differ fall into pieces with no link between them. Each
 * piece can be taken from whichever coloring does better there (partition crossover: Whitley et al., 2009).
 */
#ifndef RC_SPLICE_H
#define RC_SPLICE_H

#include "../model/problem.h"

typedef struct {
    const rc_problem *problem;
    bool has_pieces, matches_colors;
    rc_mentions mentions; /* in the pair terms */
    int32_t *other;       /* the second coloring, in the first one's colors */
    int32_t *overlap;     /* colors x colors */
    int32_t *match;
    int32_t *piece, piece_size;
    bool *seen;
    double work;
} rc_splicer;

/* Whether it is sparse, and nothing ties all its vertices together as limits on the sizes would. */
bool rc_has_pieces(const rc_problem *problem);
void rc_splicer_init(rc_splicer *splicer, rc_arena *arena, const rc_problem *problem);
/* Keeps the colors on which the two agree, and leaves -1 elsewhere. */
void rc_keep_common(rc_splicer *splicer, int32_t *coloring, const int32_t *other);
/* Takes every piece from `other` that is better there, and returns the work. Both must be valid. */
double rc_splice(rc_splicer *splicer, int32_t *coloring, const int32_t *other);

#endif
