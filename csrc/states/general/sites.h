/* A site is a set of colors that no pair can tell apart, as the rooms of one period are. Pairs are priced by
 * site, and only a move that passes that test looks for a color there. Mostly each color is its own site. */
#ifndef RC_SITES_H
#define RC_SITES_H

#include "../../model/problem.h"

enum { RC_ROW_ALIGNMENT = 4 };
#define RC_LARGEST_TABLE 2e7 /* cells */

typedef struct {
    int32_t count, stride; /* a row over the sites is padded to the stride */
    int32_t *of_color;
    rc_lists colors; /* by site, the smallest capacity first */
    int32_t *rank;   /* of each color in that list */
} rc_sites;

/* Unless `joins_colors`, each color is its own. */
rc_sites rc_sites_of(rc_arena *arena, const rc_problem *problem, bool joins_colors);

static inline int32_t rc_block_at(const rc_sites *sites, rc_color_blocks blocks, int32_t site) {
    return blocks.of ? blocks.of[sites->colors.item[sites->colors.start[site]]] : site;
}

#endif
