/* The terms of a problem beyond its instance: what a pair pays for its two colors, and what a class pays for
 * the sums over its members. An infinite cost is a rule.
 *
 * A term may see the colors in blocks, as periods fall into days. Without blocks, each color is its own. */
#ifndef RC_TERMS_H
#define RC_TERMS_H

#include "shapes.h"

/* Sums of fractions are rounded, so a total may miss its range by this share of all the amounts. */
#define RC_RANGE_SLACK 1e-12

typedef struct {
    const int32_t *of; /* by color; null if each color is its own block. Terms with equal blocks share this */
    int32_t count;
} rc_color_blocks;

static inline int32_t rc_block_of(rc_color_blocks blocks, int32_t color) {
    return blocks.of ? blocks.of[color] : color;
}

struct rc_pair_term {
    const rc_pair_shape *shape;
    rc_color_blocks blocks;
    int64_t count;
    const int32_t *pairs; /* a pair may repeat, and may be one vertex twice */
    const double *weights;
    const double *table; /* by two blocks; null unless the shape has one */
    double least, most;  /* of the finite costs at a weight of 1; derived */
    bool has_rules;      /* some pair of blocks costs INFINITY; derived */
};

/* With a and b the blocks of the pair's first and second vertex. */
static inline double rc_pair_cost(const rc_pair_term *term, double weight, int32_t a, int32_t b) {
    return term->shape->cost(term, weight, a, b);
}

static inline double rc_least_pair_cost(const rc_pair_term *term, int64_t pair) {
    return term->shape->floor ? term->shape->floor(term, term->weights[pair]) : 0;
}

static inline size_t rc_table_cells(const rc_pair_term *term) {
    return term->shape->has_table ? (size_t)term->blocks.count * (size_t)term->blocks.count : 0;
}

struct rc_class_term {
    const rc_class_shape *shape;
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
};

/* Which of a block's totals an entry adds to. */
static inline int32_t rc_slot_of(const rc_class_term *term, int64_t entry) {
    return term->kinds ? term->kinds[entry] + 1 : 0;
}

/* From a block's `width` totals. */
static inline double rc_breach(const rc_class_term *term, int32_t block, const double *totals) {
    double breach = term->shape->breach(term, block, totals);
    return RC_MAX(breach, 0);
}

/* The totals of one block that holds every entry. Null if the arena fails. */
double *rc_grand_totals(rc_arena *arena, const rc_class_term *term);

typedef struct {
    rc_pair_term *pairs;
    rc_class_term *classes;
    int32_t pair_count, class_count;
} rc_terms;

/* A place where a term lists a vertex: an index into its `pairs` or its `vertices`. */
typedef struct {
    int32_t term;
    int64_t entry;
} rc_mention;

typedef struct {
    int64_t *start; /* by vertex, for RC_EACH */
    rc_mention *item;
} rc_mentions;

/* Each vertex's come in the order of the terms. */
rc_mentions rc_mentions_in_pairs(rc_arena *arena, const rc_terms *terms, int32_t n);
rc_mentions rc_mentions_in_classes(rc_arena *arena, const rc_terms *terms, int32_t n);

static inline int32_t rc_mention_count(const rc_mentions *mentions, int32_t v) {
    return (int32_t)RC_MIN(mentions->start[v + 1] - mentions->start[v], INT32_MAX / 2);
}

/* The other vertex of a mention in a pair term. It may be the same one. */
static inline int32_t rc_partner(const rc_terms *terms, rc_mention mention) {
    return terms->pairs[mention.term].pairs[mention.entry ^ 1];
}

/* What that pair pays, by the colors of the mentioned vertex and of its partner. */
static inline double rc_mention_cost(const rc_terms *terms, rc_mention mention, int32_t color,
                                     int32_t partners_color) {
    const rc_pair_term *term = &terms->pairs[mention.term];
    int32_t own = rc_block_of(term->blocks, color), other = rc_block_of(term->blocks, partners_color);
    double weight = term->weights[mention.entry / 2];
    return mention.entry % 2 ? rc_pair_cost(term, weight, other, own)
                             : rc_pair_cost(term, weight, own, other);
}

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
