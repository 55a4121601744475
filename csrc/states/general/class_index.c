#include "class_index.h"

#include "../../model/run.h"

enum { SMALL_TERM = 12 }; /* members: few enough that each matters to each */
/* Labeled cells are searched one by one, so they suit only small terms, and only where they save much. */
enum { MOST_SPARSE_MEMBERS = 64, BLOCKS_A_SPARSE_MEMBER = 8 };

static rc_class_term size_limits(rc_arena *arena, const rc_problem *problem) {
    return (rc_class_term){.shape = &RC_RANGE,
                           .blocks = {NULL, problem->colors},
                           .cost = INFINITY,
                           .count = problem->n,
                           .vertices = rc_lists_by_key(arena, NULL, problem->n, problem->n).item,
                           .amounts = problem->size,
                           .least = problem->minimum ? problem->minimum
                                                     : RC_NEW(arena, double, problem->colors),
                           .most = problem->capacity,
                           .range_count = problem->colors,
                           .width = 1};
}

static bool is_breached_when_empty(const rc_class_term *term) {
    const double nothing = 0;
    for (int32_t block = 0; !term->kinds && block < RC_MAX(term->range_count, 1); block++)
        if (rc_breach(term, block, &nothing) > 0)
            return true;
    return false;
}

static void list_by_slot(rc_indexed_term *indexed, rc_arena *arena) {
    const rc_class_term *term = &indexed->term;
    RC_FILL_LISTS (arena, &indexed->by_slot, term->width, false)
        for (int64_t i = 0; i < term->count; i++)
            rc_lists_add(&indexed->by_slot, rc_slot_of(term, i), term->vertices[i], 0);
}

static void lay_out(rc_class_index *index, rc_indexed_term *indexed, int64_t first_rule) {
    const rc_class_term *term = &indexed->term;
    bool is_rule = term->cost == INFINITY, needs_members = is_breached_when_empty(term);
    double sum = 0;
    for (int64_t i = 0; i < term->count; i++) {
        sum += fabs(term->amounts[i]);
        index->joining_may_gain |= term->amounts[i] < 0;
        index->has_attraction |= term->amounts[i] < 0 && term->count <= SMALL_TERM;
    }
    index->joining_may_gain |= needs_members || !term->shape->only_grows;
    index->has_blocks |= term->blocks.of != NULL;
    if (!term->kinds && term->count <= MOST_SPARSE_MEMBERS &&
        term->blocks.count > BLOCKS_A_SPARSE_MEMBER * term->count && !(is_rule && needs_members))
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
    indexed->first_rule = (int32_t)(first_rule + index->rule_count);
    index->cell_count += places * indexed->stride;
    index->rule_count += is_rule ? places : 0;
}

/* A vertex's kinds lie side by side, and this is the last of its contributions so far. */
static void add_kind(rc_contribution *adds, rc_kind_amount *kinds, int64_t *next_kind, rc_kind_amount kind) {
    for (rc_kind_amount *held = kinds + *next_kind - adds->kind_count; held < kinds + *next_kind; held++)
        if (held->slot == kind.slot) {
            held->amount += kind.amount;
            return;
        }
    kinds[(*next_kind)++] = kind;
    adds->kind_count++;
}

/* `next_kind` has the place of each vertex's next kind. Its next membership goes to start[v + 1]. */
static void list_members(rc_class_index *index, int32_t number, rc_kind_amount *kinds, int64_t *next_kind,
                         int32_t *last_term) {
    const rc_indexed_term *indexed = &index->terms[number];
    const rc_class_term *term = &indexed->term;
    double largest_fall = term->shape->largest_fall ? term->shape->largest_fall : INFINITY;
    int exponent;
    frexp(indexed->unit * (double)term->count, &exponent);
    for (int64_t i = 0; i < term->count; i++) {
        int32_t v = term->vertices[i], slot = rc_slot_of(term, i);
        double amount = ldexp(round(ldexp(term->amounts[i], 52 - exponent)), exponent - 52);
        if (last_term[v] != number + 1)
            index->memberships[index->start[v + 1]++] =
                (rc_membership){number, {.kinds = kinds + next_kind[v]}};
        last_term[v] = number + 1;
        rc_contribution *adds = &index->memberships[index->start[v + 1] - 1].adds;
        if (slot)
            add_kind(adds, kinds, &next_kind[v], (rc_kind_amount){slot, amount});
        else
            adds->amount += amount;
        if (term->cost < INFINITY)
            index->largest_saving[v] += term->cost * largest_fall;
    }
}

static void list_memberships(rc_class_index *index, rc_arena *arena, int32_t n) {
    int32_t *last_term = RC_NEW(arena, int32_t, n); /* plus one */
    int64_t *next_kind = RC_NEW(arena, int64_t, n + 1);
    index->start = RC_NEW(arena, int64_t, n + 2);
    index->largest_saving = RC_NEW(arena, double, n);
    if (arena->failed)
        return;
    for (int32_t t = 0; t < index->term_count; t++) {
        const rc_class_term *term = &index->terms[t].term;
        for (int64_t i = 0; i < term->count; i++) {
            int32_t v = term->vertices[i];
            if (last_term[v] != t + 1)
                index->start[v + 2]++;
            if (rc_slot_of(term, i))
                next_kind[v + 1]++;
            last_term[v] = t + 1;
        }
    }
    for (int32_t v = 0; v < n; v++) {
        index->start[v + 2] += index->start[v + 1];
        next_kind[v + 1] += next_kind[v];
    }
    RC_ZERO(last_term, n);
    index->memberships = RC_NEW(arena, rc_membership, index->start[n + 1]);
    rc_kind_amount *kinds = RC_NEW(arena, rc_kind_amount, next_kind[n]);
    for (int32_t t = 0; !arena->failed && t < index->term_count; t++)
        list_members(index, t, kinds, next_kind, last_term);
}

void rc_class_index_init(rc_class_index *index, rc_arena *arena, const rc_problem *problem, bool rules_only,
                         int64_t first_rule) {
    const rc_terms *given = &problem->terms;
    *index = (rc_class_index){.terms = RC_NEW(arena, rc_indexed_term, given->class_count + 1),
                              .colors = problem->colors};
    /* The sizes come first, since they refuse the most moves. */
    if (problem->capacity && !arena->failed)
        index->terms[index->term_count++].term = size_limits(arena, problem);
    if (arena->failed)
        return;
    for (int32_t i = 0; i < given->class_count; i++)
        if (!rules_only || given->classes[i].cost == INFINITY)
            index->terms[index->term_count++].term = given->classes[i];
    for (rc_indexed_term *indexed = index->terms; indexed < index->terms + index->term_count; indexed++) {
        lay_out(index, indexed, first_rule);
        if (indexed->term.kinds)
            list_by_slot(indexed, arena);
    }
    arena->failed |= first_rule + index->rule_count > INT32_MAX;
    index->slowness =
        rc_slowness(4.0 * index->term_count * sizeof *index->terms + 12.0 * (double)index->cell_count);
    list_memberships(index, arena, problem->n);
}

int32_t rc_draw_peer(const rc_class_index *index, rc_random *random, int32_t v) {
    int32_t count = (int32_t)(index->start[v + 1] - index->start[v]);
    if (!count)
        return -1;
    const rc_membership *member = &index->memberships[index->start[v] + rc_below(random, count)];
    const rc_indexed_term *indexed = &index->terms[member->term];
    if (!member->adds.kind_count)
        return rc_draw_member(&indexed->term, random);
    const rc_lists *holders = &indexed->by_slot;
    int32_t slot = member->adds.kinds[rc_below(random, member->adds.kind_count)].slot;
    return holders->item[holders->start[slot] + rc_below(random, rc_length(holders, slot))];
}

int32_t rc_draw_companion(const rc_class_index *index, rc_random *random, int32_t v) {
    int32_t count = (int32_t)(index->start[v + 1] - index->start[v]), offset = rc_below(random, count);
    for (int32_t i = 0; i < RC_MIN(count, 2 * SMALL_TERM); i++) {
        const rc_class_term *term =
            &index->terms[index->memberships[index->start[v] + (offset + i) % count].term].term;
        int32_t u = term->count <= SMALL_TERM ? rc_draw_member(term, random) : v;
        if (u != v)
            return u;
    }
    return -1;
}
