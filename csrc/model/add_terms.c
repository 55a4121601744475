/* A solver's pair terms and class terms, validated on the way in. */
#include "solver.h"

/* An amount is squared and then multiplied by a cost, and a weight by a table's entry. */
#define LARGEST_AMOUNT 1e50

static bool count_blocks(const rc_solver *solver, rc_color_blocks *blocks) {
    const rc_problem *problem = &solver->problem;
    if (blocks->of &&
        !rc_check_indices(solver->detail, "blocks", blocks->of, problem->colors, 0, RC_MAX_COLORS))
        return false;
    bool are_the_colors = true;
    blocks->count = blocks->of ? 0 : problem->colors;
    for (int32_t color = 0; blocks->of && color < problem->colors; color++) {
        blocks->count = RC_MAX(blocks->count, blocks->of[color] + 1);
        are_the_colors &= blocks->of[color] == color;
    }
    blocks->of = are_the_colors ? NULL : blocks->of;
    return true;
}

static bool are_equal(const rc_problem *problem, const int32_t *one, const int32_t *other) {
    return other && !memcmp(one, other, (size_t)problem->colors * sizeof *one);
}

/* Thousands of quotas may have the same blocks, and the search is quicker when it can see that. */
static const int32_t *shared_blocks(rc_solver *solver, const int32_t *blocks) {
    const rc_terms *terms = &solver->problem.terms;
    if (!blocks)
        return NULL;
    if (terms->class_count &&
        are_equal(&solver->problem, blocks, terms->classes[terms->class_count - 1].blocks.of))
        return terms->classes[terms->class_count - 1].blocks.of;
    for (int32_t i = terms->pair_count - 1; i >= 0; i--)
        if (are_equal(&solver->problem, blocks, terms->pairs[i].blocks.of))
            return terms->pairs[i].blocks.of;
    return RC_CLONE(&solver->term_arena, blocks, solver->problem.colors);
}

static const double *copy_or_ones(rc_arena *arena, const double *values, int64_t count) {
    double *copy = RC_NEW(arena, double, count);
    for (int64_t i = 0; copy && i < count; i++)
        copy[i] = values ? values[i] : 1;
    return copy;
}

/* The list doubles whenever its length is a power of two. */
static void *with_room_for_one_more(rc_arena *arena, void *list, int32_t count, size_t size) {
    if (count & (count - 1))
        return list;
    void *longer = rc_alloc(arena, 2 * (size_t)count + 1, size);
    if (longer && count)
        memcpy(longer, list, (size_t)count * size);
    return longer;
}

/* A failure must not stop later calls. */
static bool was_allocated(rc_arena *arena) {
    bool failed = arena->failed;
    arena->failed = false;
    return !failed;
}

static bool check_pair_term(const rc_solver *solver, rc_pair_term *term) {
    rc_error_detail *detail = solver->detail;
    if (!rc_check_given(detail, "shape", term->shape) || !rc_check_count(detail, "count", term->count) ||
        !rc_check_indices(detail, "pairs", term->pairs, 2 * term->count, 0, solver->problem.n) ||
        !count_blocks(solver, &term->blocks))
        return false;
    term->has_rules = true;
    term->least = term->most = 0;
    if (term->shape->check)
        return term->shape->check(detail, term);
    return !term->weights || rc_check_numbers(detail, "weights", term->weights, term->count, RC_AMOUNTS);
}

rc_error rc_add_pair_term(rc_solver *solver, rc_pair_term term) {
    if (!solver || !check_pair_term(solver, &term))
        return RC_ERROR_ARGUMENT;
    if (!term.count)
        return RC_OK;
    rc_arena *arena = &solver->term_arena;
    rc_terms *terms = &solver->problem.terms;
    term.blocks.of = shared_blocks(solver, term.blocks.of);
    term.pairs = RC_CLONE(arena, term.pairs, 2 * term.count);
    term.weights = copy_or_ones(arena, term.weights, term.count);
    term.table = term.shape->has_table ? RC_CLONE(arena, term.table, rc_table_cells(&term)) : NULL;
    rc_pair_term *list = with_room_for_one_more(arena, terms->pairs, terms->pair_count, sizeof term);
    if (!was_allocated(arena))
        return RC_ERROR_MEMORY;
    terms->pairs = list;
    terms->pairs[terms->pair_count++] = term;
    if (!solver->has_target)
        solver->target += rc_terms_floor(&(rc_terms){.pairs = &term, .pair_count = 1});
    return RC_OK;
}

static bool check_ranges(rc_error_detail *detail, const rc_class_term *term) {
    if (term->range_count != 1 && term->range_count != term->blocks.count)
        return rc_refuse(detail, "range_count", RC_WHOLE_ARGUMENT,
                         "is %d, but must be 1 or the number of blocks, %d", (int)term->range_count,
                         (int)term->blocks.count);
    if (!rc_check_numbers(detail, "least", term->least, term->range_count,
                          (rc_allowed){-INFINITY, LARGEST_AMOUNT, false}) ||
        !rc_check_numbers(detail, "most", term->most, term->range_count,
                          (rc_allowed){-LARGEST_AMOUNT, INFINITY, true}))
        return false;
    for (int32_t i = 0; i < term->range_count; i++)
        if (term->least[i] > term->most[i])
            return rc_refuse(detail, "least", i, "is %g, which is above the most, %g", term->least[i],
                             term->most[i]);
    return true;
}

static bool check_class_term(const rc_solver *solver, rc_class_term *term) {
    rc_error_detail *detail = solver->detail;
    if (!rc_check_given(detail, "shape", term->shape))
        return false;
    bool has_kinds = term->shape->has_kinds;
    rc_allowed amounts = {has_kinds ? 0 : -LARGEST_AMOUNT, LARGEST_AMOUNT, false};
    return rc_check_count(detail, "count", term->count) &&
           rc_check_indices(detail, "vertices", term->vertices, term->count, 0, solver->problem.n) &&
           (!term->amounts || rc_check_numbers(detail, "amounts", term->amounts, term->count, amounts)) &&
           rc_check_number(detail, "cost", RC_WHOLE_ARGUMENT, term->cost, RC_AMOUNTS_OR_INFINITY) &&
           count_blocks(solver, &term->blocks) &&
           (!has_kinds || rc_check_indices(detail, "kinds", term->kinds, term->count, -1, RC_MAX_VERTICES)) &&
           (!term->shape->has_ranges || check_ranges(detail, term));
}

static void measure_entries(rc_class_term *term) {
    double sum = 0;
    bool whole = true;
    term->width = 1;
    for (int64_t i = 0; i < term->count; i++) {
        term->width = RC_MAX(term->width, rc_slot_of(term, i) + 1);
        sum += fabs(term->amounts[i]);
        whole &= term->amounts[i] == floor(term->amounts[i]);
    }
    term->slack = whole ? 0 : RC_RANGE_SLACK * sum;
}

rc_error rc_add_class_term(rc_solver *solver, rc_class_term term) {
    if (!solver || !check_class_term(solver, &term))
        return RC_ERROR_ARGUMENT;
    if (!term.cost)
        return RC_OK;
    rc_arena *arena = &solver->term_arena;
    rc_terms *terms = &solver->problem.terms;
    term.range_count = term.shape->has_ranges ? term.range_count : 0;
    term.blocks.of = shared_blocks(solver, term.blocks.of);
    term.vertices = RC_CLONE(arena, term.vertices, term.count);
    term.amounts = copy_or_ones(arena, term.amounts, term.count);
    term.kinds = term.shape->has_kinds ? RC_CLONE(arena, term.kinds, term.count) : NULL;
    term.least = RC_CLONE(arena, term.least, term.range_count);
    term.most = RC_CLONE(arena, term.most, term.range_count);
    rc_class_term *list = with_room_for_one_more(arena, terms->classes, terms->class_count, sizeof term);
    if (!was_allocated(arena))
        return RC_ERROR_MEMORY;
    measure_entries(&term);
    terms->classes = list;
    terms->classes[terms->class_count++] = term;
    return RC_OK;
}

/* The public functions take only pairs of two different vertices. */
static rc_error add_pairs(rc_solver *solver, rc_pair_term term) {
    if (!solver || !rc_check_count(solver->detail, "count", term.count) ||
        !rc_check_pairs(solver->detail, "pairs", term.pairs, term.count, solver->problem.n))
        return RC_ERROR_ARGUMENT;
    return rc_add_pair_term(solver, term);
}

rc_error rc_add_relation(rc_solver *solver, int64_t count, const int32_t *pairs, const double *weights,
                         const double *table, const int32_t *blocks) {
    return add_pairs(solver, (rc_pair_term){&RC_TABLE, {blocks, 0}, count, pairs, weights, .table = table});
}

rc_error rc_add_apart(rc_solver *solver, int64_t count, const int32_t *pairs, const double *distances,
                      const int32_t *blocks) {
    return add_pairs(solver, (rc_pair_term){&RC_APART, {blocks, 0}, count, pairs, .weights = distances});
}

rc_error rc_add_before(rc_solver *solver, int64_t count, const int32_t *pairs, const int32_t *blocks) {
    return add_pairs(solver, (rc_pair_term){&RC_BEFORE, {blocks, 0}, count, .pairs = pairs});
}

rc_error rc_add_quota(rc_solver *solver, int64_t count, const int32_t *vertices, const double *amounts,
                      int32_t range_count, const double *least, const double *most, double cost,
                      const int32_t *blocks) {
    return rc_add_class_term(solver, (rc_class_term){.shape = &RC_RANGE,
                                                     .blocks = {blocks, 0},
                                                     .cost = cost,
                                                     .count = count,
                                                     .vertices = vertices,
                                                     .amounts = amounts,
                                                     .least = least,
                                                     .most = most,
                                                     .range_count = range_count});
}
