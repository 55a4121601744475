/* A Kempe chain: all that a vertex reaches through conflicts within two classes. Exchanging the two colors
 * along it breaks no conflict, so it moves vertices that could not move alone. */
#ifndef RC_KEMPE_H
#define RC_KEMPE_H

#include "../model/instance.h"

typedef struct {
    /* Whom a chain that holds a vertex must hold too: as lists, and as a row of bits for each vertex.
     * Without the bits, `words` is 0. */
    const rc_lists *conflicts;
    const uint64_t *conflict_bits;
    size_t words;
    const int32_t *color;

    int32_t a, b;        /* the two classes */
    uint64_t *unchained; /* with bits: their vertices that no chain has taken yet */
    bool *is_chained;    /* with lists: by vertex, while a chain grows */
    int32_t *chain;
    double work;
} rc_kempe;

/* `conflict_bits` may be null. `color` must stay up to date. */
rc_kempe rc_kempe_new(rc_arena *arena, int32_t n, const rc_lists *conflicts, const uint64_t *conflict_bits,
                      const int32_t *color);
/* Chooses the two classes. With bits, `members` has a row of them for each class. */
void rc_kempe_open(rc_kempe *kempe, int32_t a, int32_t b, const uint64_t *members);
/* Writes the chain from v to `chain`, and returns its length. It may give up once that is above `longest`. */
int32_t rc_kempe_grow(rc_kempe *kempe, int32_t v, int32_t longest);
/* With bits, a vertex of the two classes that is in none of the chains so far. Otherwise -1. */
int32_t rc_kempe_unchained(const rc_kempe *kempe);

#endif
