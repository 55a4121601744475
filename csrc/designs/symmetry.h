/* The symmetries that a design may be asked to have, and the classes of pairs that each of them makes.
 *
 * People stand in rings. A `spin` turns every ring, and maps each round to itself, so one group of a round
 * gives several. A `turn` moves the rings, except for a few fixed ones, and maps each round to another, so
 * one round gives several. A design with both is free of repeats if its few base groups use no class of pairs
 * twice. */
#ifndef RC_SYMMETRY_H
#define RC_SYMMETRY_H

#include "design.h"

/* An abelian group: one cycle, or a cycle for each prime factor of its order. */
typedef struct {
    int32_t order;
    bool is_split;
} rc_cycles;

typedef struct {
    rc_cycles spin, turn; /* person v is in ring v / spin.order */
    int32_t moving_rings, base_rounds;
    bool has_ring_round; /* those in one ring have not met, so the rings may be cut into one more round */
} rc_symmetry;

/* Writes up to `most` symmetries that could give the design's rounds, or nearly as many; returns how many. */
int32_t rc_list_symmetries(const rc_design *design, rc_symmetry *list, int32_t most);
int32_t rc_symmetry_image(const rc_symmetry *symmetry, int32_t v, int32_t spin, int32_t turn);
/* Numbers the class of each pair, and sets its `uses` to 1 if it must not be used at all, otherwise to 0. */
void rc_classify_pairs(const rc_symmetry *symmetry, const rc_design *design, int32_t *class_of,
                       int32_t *uses);

#endif
