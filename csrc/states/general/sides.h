/* A side is a kind of link as one of its two vertices sees it: a conflict, a penalty, or one end of a pair
 * term. Where there is room, what it costs at any two sites stands ready in tables, whatever its shape. */
#ifndef RC_SIDES_H
#define RC_SIDES_H

#include "sites.h"

/* The finite costs of something, and the weights of the rules that it breaks. */
typedef struct {
    double cost, faults;
} rc_charge;

typedef struct {
    int32_t first, end;
} rc_stretch;

typedef struct {
    double *cells;       /* a row for each site of this vertex, over those of the other. Null if all are 0 */
    rc_stretch *nonzero; /* of each row, widened to the alignment */
} rc_site_table;

typedef struct {
    rc_site_table costs, faults;
    const rc_pair_term *term; /* null for the instance's own pairs, which pay for sharing a color */
    double weight;            /* of the term's pairs, unless costs are proportional to it; then 1 */
    bool is_second;
    bool has_costs, has_rules;
    bool is_tabulated, is_symmetric;
    bool is_conflict; /* its rule bars sharing a site, and nothing else */
    bool binds;       /* Kempe chains follow it */
} rc_side;

/* Writes the two sides of a term for pairs of this weight. With `rules_only`, finite costs count as 0. */
void rc_open_sides(rc_side sides[2], const rc_pair_term *term, double weight, bool rules_only);
/* If the first turns out to be symmetric, it serves both ends and the second is left as it is. */
void rc_tabulate_sides(rc_side sides[2], rc_arena *arena, const rc_sites *sites);
rc_charge rc_ask_the_shape(const rc_side *side, const rc_sites *sites, int32_t site, int32_t other);

/* What a link of weight 1 is charged, with its own vertex at `site` and the other one at `other`. A vertex
 * that has no site, which is -1, is charged nothing. */
static inline rc_charge rc_side_charge(const rc_side *side, const rc_sites *sites, int32_t site,
                                       int32_t other) {
    if (site < 0 || other < 0 || (!side->term && site != other))
        return (rc_charge){0, 0};
    if (!side->term)
        return side->has_rules ? (rc_charge){0, 1} : (rc_charge){1, 0};
    if (!side->is_tabulated)
        return rc_ask_the_shape(side, sites, site, other);
    size_t cell = (size_t)site * (size_t)sites->stride + (size_t)other;
    return (rc_charge){side->costs.cells ? side->costs.cells[cell] : 0,
                       side->faults.cells ? side->faults.cells[cell] : 0};
}

#endif
