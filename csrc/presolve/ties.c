#include "ties.h"

static void tie(rc_lists *ties, int32_t u, int32_t v) {
    rc_lists_add(ties, u, v, 0);
    rc_lists_add(ties, v, u, 0);
}

/* A class term of no vertices may still cost something, so it goes with the first vertex. */
static int32_t first_vertex(const rc_class_term *term) {
    return term->count ? term->vertices[0] : 0;
}

static void list_ties(rc_lists *ties, const rc_terms *terms) {
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int64_t i = 0; i < terms->pairs[t].count; i++)
            tie(ties, terms->pairs[t].pairs[2 * i], terms->pairs[t].pairs[2 * i + 1]);
    for (int32_t t = 0; t < terms->class_count; t++) {
        const rc_class_term *term = terms->classes + t;
        rc_lists_add(ties, first_vertex(term), first_vertex(term), 0);
        for (int64_t i = 1; i < term->count; i++)
            tie(ties, term->vertices[i - 1], term->vertices[i]);
    }
}

rc_lists rc_ties_of(rc_arena *arena, const rc_problem *problem) {
    rc_lists ties;
    RC_FILL_LISTS (arena, &ties, problem->n, false)
        if (problem->n)
            list_ties(&ties, &problem->terms);
    return ties;
}

rc_terms_by_part rc_share_out_terms(rc_arena *arena, const rc_terms *terms, const int32_t *part_of,
                                    int32_t parts) {
    rc_terms_by_part shares;
    RC_FILL_LISTS (arena, &shares.pairs, parts, true)
        for (int32_t t = 0; t < terms->pair_count; t++)
            for (int64_t i = 0; i < terms->pairs[t].count; i++)
                rc_lists_add(&shares.pairs, part_of[terms->pairs[t].pairs[2 * i]], t, (double)i);
    RC_FILL_LISTS (arena, &shares.classes, parts, false)
        for (int32_t t = 0; parts && t < terms->class_count; t++)
            rc_lists_add(&shares.classes, part_of[first_vertex(terms->classes + t)], t, 0);
    return shares;
}

static void take_pairs(rc_terms *own, rc_arena *arena, const rc_terms *terms, const rc_lists *shares,
                       int32_t part, const int32_t *position) {
    int64_t count = shares->start[part + 1] - shares->start[part];
    int32_t *pairs = RC_NEW(arena, int32_t, 2 * count), last = -1;
    double *weights = RC_NEW(arena, double, count);
    own->pairs = RC_NEW(arena, rc_pair_term, RC_MIN(count, terms->pair_count));
    if (arena->failed)
        return;
    RC_EACH (e, *shares, part) {
        const rc_pair_term *given = terms->pairs + shares->item[e];
        int64_t i = (int64_t)shares->value[e];
        if (shares->item[e] != last) {
            rc_pair_term *term = own->pairs + own->pair_count++;
            *term = *given;
            term->count = 0;
            term->pairs = pairs;
            term->weights = weights;
            last = shares->item[e];
        }
        own->pairs[own->pair_count - 1].count++;
        *pairs++ = position[given->pairs[2 * i]];
        *pairs++ = position[given->pairs[2 * i + 1]];
        *weights++ = given->weights[i];
    }
}

rc_terms rc_terms_of_part(rc_arena *arena, const rc_terms *terms, const rc_terms_by_part *shares,
                          int32_t part, const int32_t *position) {
    rc_terms own = {.classes = RC_NEW(arena, rc_class_term, rc_length(&shares->classes, part))};
    take_pairs(&own, arena, terms, &shares->pairs, part, position);
    RC_EACH (e, shares->classes, part) {
        rc_class_term term = terms->classes[shares->classes.item[e]];
        int32_t *vertices = RC_NEW(arena, int32_t, term.count);
        if (arena->failed)
            return (rc_terms){0};
        for (int64_t i = 0; i < term.count; i++)
            vertices[i] = position[term.vertices[i]];
        term.vertices = vertices;
        own.classes[own.class_count++] = term;
    }
    return own;
}
