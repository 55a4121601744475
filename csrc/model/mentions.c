/* The terms, listed by vertex. */
#include "terms.h"

typedef const int32_t *(*vertex_lister)(const rc_terms *terms, int32_t term, int64_t *count);

static const int32_t *pair_vertices(const rc_terms *terms, int32_t term, int64_t *count) {
    *count = 2 * terms->pairs[term].count;
    return terms->pairs[term].pairs;
}

static const int32_t *class_vertices(const rc_terms *terms, int32_t term, int64_t *count) {
    *count = terms->classes[term].count;
    return terms->classes[term].vertices;
}

static rc_mentions list_mentions(rc_arena *arena, const rc_terms *terms, int32_t term_count, int32_t n,
                                 vertex_lister list) {
    rc_mentions mentions = {RC_NEW(arena, int64_t, n + 2), NULL};
    int64_t count;
    for (int32_t term = 0; !arena->failed && term < term_count; term++) {
        const int32_t *vertices = list(terms, term, &count);
        for (int64_t i = 0; i < count; i++)
            mentions.start[vertices[i] + 2]++;
    }
    for (int32_t v = 0; !arena->failed && v < n; v++)
        mentions.start[v + 2] += mentions.start[v + 1];
    mentions.item = arena->failed ? NULL : RC_NEW(arena, rc_mention, mentions.start[n + 1]);
    for (int32_t term = 0; !arena->failed && term < term_count; term++) {
        const int32_t *vertices = list(terms, term, &count);
        for (int64_t i = 0; i < count; i++)
            mentions.item[mentions.start[vertices[i] + 1]++] = (rc_mention){term, i};
    }
    return mentions;
}

rc_mentions rc_mentions_in_pairs(rc_arena *arena, const rc_terms *terms, int32_t n) {
    return list_mentions(arena, terms, terms->pair_count, n, pair_vertices);
}

rc_mentions rc_mentions_in_classes(rc_arena *arena, const rc_terms *terms, int32_t n) {
    return list_mentions(arena, terms, terms->class_count, n, class_vertices);
}
