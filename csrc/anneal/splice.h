/* Crossovers for sparse problems with few colors, where a class is too large to be worth passing on whole.
 *
 * Once the colors of two good colorings are matched up, they agree on most vertices. The rest falls into
 * pieces with no link between them, and each piece can be taken from whichever coloring does better there. */
#ifndef RC_SPLICE_H
#define RC_SPLICE_H

#include "../states/table/landscape.h"

typedef struct {
    const rc_landscape *landscape;
    int32_t *other;   /* the second coloring, in the first one's colors */
    int32_t *overlap; /* colors x colors */
    int32_t *match;
    int32_t *piece;
    bool *seen;
    double work;
} rc_splicer;

enum { RC_MOST_MATCHED_COLORS = 64 };

void rc_splicer_init(rc_splicer *splicer, rc_arena *arena, const rc_landscape *landscape);
/* Keeps the colors on which the two agree, and leaves -1 elsewhere. */
void rc_keep_common(rc_splicer *splicer, int32_t *coloring, const int32_t *other);
/* Takes every piece from `other` that is better there, and says whether there was one.
 * The landscape must have links, and no limits on the sizes. */
bool rc_splice(rc_splicer *splicer, int32_t *coloring, const int32_t *other);

#endif
