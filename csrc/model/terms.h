/* The terms of a problem beyond its instance: what a pair pays for its two colors, and what a class pays for
 * the sums over its members. An infinite cost is a rule.
 *
 * A term may see the colors in blocks, as periods fall into days. Without blocks, each color is its own. */
#ifndef RC_TERMS_H
#define RC_TERMS_H

#include "instance.h"

/* Sums of fractions are rounded, so a total may miss its range by this share of all the amounts. */
#define RC_RANGE_SLACK 1e-12

typedef struct {
    const int32_t *of; /* by color; null if each color is its own block. Terms with equal blocks share this */
    int32_t count;
} rc_color_blocks;

static inline int32_t rc_block_of(rc_color_blocks blocks, int32_t color) {
    return blocks.of ? blocks.of[color] : color;
}

/* With a and b the blocks of a pair's first and second vertex: */
typedef enum {
    RC_TABLE, /* the pair pays weight * table[a][b] */
    RC_APART, /* a and b differ by the weight or more */
    RC_BEFORE /* a is below b */
} rc_pair_shape;

typedef struct {
    rc_pair_shape shape;
    rc_color_blocks blocks;
    int64_t count;
    const int32_t *pairs; /* a pair may repeat, and may be one vertex twice */
    const double *weights;
    const double *table;
    double least, most; /* of the table's finite entries; derived */
} rc_pair_term;

static inline double rc_pair_cost(const rc_pair_term *term, double weight, int32_t a, int32_t b) {
    if (term->shape == RC_TABLE)
        return weight ? weight * term->table[(size_t)a * (size_t)term->blocks.count + (size_t)b] : 0;
    return (term->shape == RC_APART ? RC_MAX(a - b, b - a) >= weight : a < b) ? 0 : INFINITY;
}

/* Whether some pair of blocks costs INFINITY. */
bool rc_pair_term_has_rules(const rc_pair_term *term);

/* Each block pays the term's cost times its breach, which is: */
typedef enum {
    RC_RANGE,     /* the square of the total's distance from the range */
    RC_LONE,      /* 1 if the total is exactly 1 */
    RC_OUTSIDERS, /* the total, less that of the commonest kind */
    RC_VARIETY    /* the kinds that are present, beyond the first */
} rc_class_shape;

typedef struct {
    rc_class_shape shape;
    rc_color_blocks blocks;
    double cost;
    int64_t count; /* of entries. Each adds an amount to one total of its vertex's block */
    const int32_t *vertices;
    const double *amounts;
    const int32_t *kinds; /* -1 for the block's plain total; null if all are */
    const double *least, *most;
    int32_t range_count; /* 1, or one for each block */
    int32_t width;       /* totals a block: the plain one, then one for each kind; derived */
    double slack;        /* derived */
} rc_class_term;

/* Which of a block's totals an entry adds to. */
static inline int32_t rc_slot_of(const rc_class_term *term, int64_t entry) {
    return term->kinds ? term->kinds[entry] + 1 : 0;
}

/* Of a term that has no kinds. */
static inline double rc_plain_breach(const rc_class_term *term, int32_t block, double total) {
    if (term->shape == RC_LONE)
        return total == 1;
    int32_t i = term->range_count > 1 ? block : 0;
    double distance = RC_MAX(term->least[i] - total, total - term->most[i]);
    return distance > term->slack ? distance * distance : 0;
}

/* From a block's `width` totals. Never negative. */
static inline double rc_breach(const rc_class_term *term, int32_t block, const double *totals) {
    if (term->shape == RC_RANGE || term->shape == RC_LONE)
        return rc_plain_breach(term, block, *totals);
    double present = 0, commonest = 0;
    for (int32_t slot = 1; slot < term->width; slot++) {
        present += totals[slot] > 0;
        commonest = RC_MAX(commonest, totals[slot]);
    }
    return RC_MAX(term->shape == RC_OUTSIDERS ? *totals - commonest : present - 1, 0);
}

typedef struct {
    rc_pair_term *pairs;
    rc_class_term *classes;
    int32_t pair_count, class_count;
} rc_terms;

/* Scratch space for recounting class terms. The totals are all 0 between uses. */
typedef struct {
    double *totals;
    int32_t *touched;
    bool *is_touched;
} rc_term_tally;

rc_term_tally rc_term_tally_new(rc_arena *arena, const rc_terms *terms);
/* What a coloring pays for all the terms; INFINITY if it breaks a rule. Vertices without a color are left
 * out. */
double rc_terms_cost(const rc_terms *terms, rc_term_tally *tally, const int32_t *coloring);
/* No coloring pays less for the terms. It is 0 unless a pair can gain. */
double rc_terms_floor(const rc_terms *terms);
/* The pairs and the entries of all the terms. */
double rc_terms_entries(const rc_terms *terms);
/* Whether some coloring could break a term. */
bool rc_terms_have_rules(const rc_terms *terms);
/* Whether renaming the colors can change what some term costs. */
bool rc_terms_tell_colors_apart(const rc_terms *terms);

/* These check a term, work out its derived fields and the number of its blocks, and give the solver a copy.
 * Null weights and amounts are all 1. */
rc_error rc_add_pair_term(rc_solver *solver, rc_pair_term term);
rc_error rc_add_class_term(rc_solver *solver, rc_class_term term);

#endif
