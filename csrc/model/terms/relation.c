/* A pair pays its weight times table[a][b]. A weight of 0 pays nothing, even where the table is infinite. */
#include "../terms.h"

static double cost(const rc_pair_term *term, double weight, int32_t a, int32_t b) {
    return weight ? weight * term->table[(size_t)a * (size_t)term->blocks.count + (size_t)b] : 0;
}

static bool check(rc_error_detail *detail, rc_pair_term *term) {
    int64_t cells = (int64_t)term->blocks.count * term->blocks.count;
    if (!rc_check_numbers(detail, "table", term->table, cells, RC_PENALTIES_OR_INFINITY))
        return false;
    term->has_rules = false;
    term->least = INFINITY;
    term->most = -INFINITY;
    for (int64_t cell = 0; cell < cells; cell++) {
        if (term->table[cell] == INFINITY) {
            term->has_rules = true;
        } else {
            term->least = RC_MIN(term->least, term->table[cell]);
            term->most = RC_MAX(term->most, term->table[cell]);
        }
    }
    if (term->least == INFINITY)
        term->least = term->most = 0;
    double heaviest = RC_MAX_VALUE / fmax(1, fmax(-term->least, term->most));
    rc_allowed weights = {term->has_rules ? 0 : -heaviest, heaviest, false};
    return !term->weights || rc_check_numbers(detail, "weights", term->weights, term->count, weights);
}

static double least_cost(const rc_pair_term *term, double weight) {
    return weight * (weight > 0 ? term->least : term->most);
}

/* It does if it asks only whether the two colors are equal. */
static bool treats_colors_alike(const rc_pair_term *term) {
    int32_t count = term->blocks.count;
    if (term->blocks.of)
        return false;
    for (int32_t a = 0; a < count; a++)
        for (int32_t b = 0; b < count; b++)
            if (cost(term, 1, a, b) != term->table[a == b ? 0 : 1])
                return false;
    return true;
}

const rc_pair_shape RC_TABLE = {.name = "table",
                                .cost = cost,
                                .has_table = true,
                                .check = check,
                                .floor = least_cost,
                                .treats_colors_alike = treats_colors_alike};
