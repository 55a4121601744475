#include "class_index.h"

/* Labeled cells are searched one by one, so they suit only small terms, and only where they save much. */
enum { MOST_SPARSE_MEMBERS = 64, BLOCKS_A_SPARSE_MEMBER = 8 };

static rc_class_term size_limits(rc_arena *arena, const rc_problem *problem) {
    int32_t *vertices = RC_NEW(arena, int32_t, problem->n);
    double *least = RC_NEW(arena, double, problem->colors);
    for (int32_t v = 0; !arena->failed && v < problem->n; v++)
        vertices[v] = v;
    return (rc_class_term){.shape = RC_RANGE,
                           .blocks = {NULL, problem->colors},
                           .cost = INFINITY,
                           .count = problem->n,
                           .vertices = vertices,
                           .amounts = problem->size,
                           .least = problem->minimum ? problem->minimum : least,
                           .most = problem->capacity,
                           .range_count = problem->colors,
                           .width = 1};
}

/* The breaches of all the blocks together, while they are empty. */
static double breach_if_empty(const rc_class_term *term) {
    double breach = 0;
    for (int32_t block = 0; block < term->range_count; block++)
        breach += rc_plain_breach(term, block, 0);
    return term->range_count == 1 ? breach * term->blocks.count : breach;
}

static void lay_out(rc_class_index *index, rc_indexed_term *indexed) {
    const rc_class_term *term = &indexed->term;
    double sum = 0, empty = breach_if_empty(term);
    bool is_rule = term->cost == INFINITY;
    for (int64_t i = 0; i < term->count; i++) {
        sum += fabs(term->amounts[i]);
        index->joining_may_gain |= term->amounts[i] < 0;
        index->has_attraction |= term->amounts[i] < 0 && term->count <= RC_SMALL_TERM;
    }
    index->joining_may_gain |= empty > 0 || term->shape == RC_LONE || term->shape == RC_OUTSIDERS;
    index->has_blocks |= term->blocks.of != NULL;
    index->empty_cost += is_rule ? 0 : term->cost * empty;
    if (!term->kinds && term->count <= MOST_SPARSE_MEMBERS &&
        term->blocks.count > BLOCKS_A_SPARSE_MEMBER * term->count && !(is_rule && empty))
        indexed->sparse_cells = (int32_t)term->count + 1;
    int64_t places = indexed->sparse_cells ? indexed->sparse_cells : term->blocks.count;
    if (term->range_count == 1) {
        indexed->range[0] = *term->least;
        indexed->range[1] = *term->most;
        indexed->term.least = &indexed->range[0];
        indexed->term.most = &indexed->range[1];
    }
    indexed->unit = sum > 0 ? sum / (double)term->count : 1;
    indexed->stride = term->kinds ? term->width + 1 : 1;
    indexed->first_cell = index->cell_count;
    indexed->first_rule = (int32_t)index->rule_count;
    index->cell_count += places * indexed->stride;
    index->rule_count += is_rule ? places : 0;
}

/* Sorts a term's entries by kind. The vertices of slot s end at ends[s]. */
static const int32_t *vertices_by_kind(rc_arena *arena, const rc_class_term *term, int32_t **ends) {
    int32_t *vertices = RC_NEW(arena, int32_t, term->count),
            *next = *ends = RC_NEW(arena, int32_t, term->width + 1);
    if (arena->failed)
        return NULL;
    for (int64_t i = 0; i < term->count; i++)
        next[rc_slot_of(term, i) + 1]++;
    for (int32_t slot = 0; slot < term->width; slot++)
        next[slot + 1] += next[slot];
    for (int64_t i = 0; i < term->count; i++)
        vertices[next[rc_slot_of(term, i)]++] = term->vertices[i];
    return vertices;
}

/* `next_kind` has the place of each vertex's next kind. Its next membership goes to start[v + 1]. */
static void list_members(rc_class_index *index, rc_arena *arena, int32_t number, rc_held_kind *kinds,
                         int64_t *next_kind, int32_t *last_term) {
    const rc_indexed_term *indexed = &index->terms[number];
    const rc_class_term *term = &indexed->term;
    int32_t *ends = NULL;
    const int32_t *by_kind = term->kinds ? vertices_by_kind(arena, term, &ends) : NULL;
    int exponent;
    frexp(indexed->unit * (double)term->count, &exponent);
    for (int64_t i = 0; !arena->failed && i < term->count; i++) {
        int32_t v = term->vertices[i], slot = rc_slot_of(term, i);
        double amount = ldexp(round(ldexp(term->amounts[i], 52 - exponent)), exponent - 52);
        if (last_term[v] != number + 1)
            index->memberships[index->start[v + 1]++] = (rc_membership){number, 0, 0, kinds + next_kind[v]};
        last_term[v] = number + 1;
        rc_membership *member = &index->memberships[index->start[v + 1] - 1];
        member->amount += slot ? 0 : amount;
        member->kind_count += slot > 0;
        if (term->cost < INFINITY)
            index->most_relief[v] += term->shape == RC_VARIETY ? term->cost : INFINITY;
        if (slot)
            kinds[next_kind[v]++] =
                (rc_held_kind){slot, amount, {by_kind + ends[slot - 1], ends[slot] - ends[slot - 1]}};
    }
}

static void list_memberships(rc_class_index *index, rc_arena *arena, int32_t n) {
    int32_t *last_term = RC_NEW(arena, int32_t, n);
    int64_t *next_kind = RC_NEW(arena, int64_t, n + 1);
    index->start = RC_NEW(arena, int64_t, n + 2);
    index->most_relief = RC_NEW(arena, double, n);
    if (arena->failed)
        return;
    for (int32_t t = 0; t < index->term_count; t++) {
        const rc_class_term *term = &index->terms[t].term;
        for (int64_t i = 0; i < term->count; i++) {
            int32_t v = term->vertices[i];
            index->start[v + 2] += last_term[v] != t + 1;
            next_kind[v + 1] += rc_slot_of(term, i) > 0;
            last_term[v] = t + 1;
        }
    }
    for (int32_t v = 0; v < n; v++) {
        index->start[v + 2] += index->start[v + 1];
        next_kind[v + 1] += next_kind[v];
    }
    RC_ZERO(last_term, n);
    index->memberships = RC_NEW(arena, rc_membership, index->start[n + 1]);
    rc_held_kind *kinds = RC_NEW(arena, rc_held_kind, next_kind[n]);
    for (int32_t t = 0; !arena->failed && t < index->term_count; t++)
        list_members(index, arena, t, kinds, next_kind, last_term);
}

void rc_class_index_init(rc_class_index *index, rc_arena *arena, const rc_problem *problem, bool rules_only) {
    const rc_terms *given = &problem->terms;
    *index = (rc_class_index){.terms = RC_NEW(arena, rc_indexed_term, given->class_count + 1)};
    /* The sizes come first, since they refuse the most moves. */
    if (problem->capacity && !arena->failed)
        index->terms[index->term_count++].term = size_limits(arena, problem);
    if (arena->failed)
        return;
    for (int32_t i = 0; i < given->class_count; i++)
        if (!rules_only || given->classes[i].cost == INFINITY)
            index->terms[index->term_count++].term = given->classes[i];
    for (int32_t i = 0; i < index->term_count; i++)
        lay_out(index, &index->terms[i]);
    arena->failed = index->rule_count > INT32_MAX;
    index->slowness =
        rc_slowness(4.0 * index->term_count * sizeof *index->terms + 12.0 * (double)index->cell_count);
    list_memberships(index, arena, problem->n);
}
