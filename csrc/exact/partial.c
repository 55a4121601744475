#include "partial.h"

#include "bounds.h"

#define MOST_TOTALS 5e7

struct rc_class_sums {
    double *totals;   /* `width` for each block */
    double *rise;     /* `width`: the positive amounts that are not placed yet */
    double fall;      /* and the negative ones, as a positive number */
    double least;     /* that the term can still cost */
    double allowance; /* for the term's slack, and for sums that are rounded in another order than the
                         recount's */
};

struct rc_sums_before {
    double total, rise, fall, least;
};

typedef const int32_t *(*vertex_lister)(const rc_terms *terms, int32_t term, int64_t *count);

static const int32_t *pair_vertices(const rc_terms *terms, int32_t term, int64_t *count) {
    *count = 2 * terms->pairs[term].count;
    return terms->pairs[term].pairs;
}

static const int32_t *class_vertices(const rc_terms *terms, int32_t term, int64_t *count) {
    *count = terms->classes[term].count;
    return terms->classes[term].vertices;
}

static rc_mentions list_mentions(rc_arena *arena, const rc_problem *problem, int32_t terms,
                                 vertex_lister list) {
    rc_mentions mentions = {RC_NEW(arena, int64_t, problem->n + 2), NULL};
    int64_t count;
    for (int32_t term = 0; !arena->failed && term < terms; term++) {
        const int32_t *vertices = list(&problem->terms, term, &count);
        for (int64_t i = 0; i < count; i++)
            mentions.start[vertices[i] + 2]++;
    }
    for (int32_t v = 0; !arena->failed && v < problem->n; v++)
        mentions.start[v + 2] += mentions.start[v + 1];
    mentions.item =
        arena->failed ? NULL : RC_NEW(arena, rc_mention, mentions.start[problem->n + 1]);
    for (int32_t term = 0; !arena->failed && term < terms; term++) {
        const int32_t *vertices = list(&problem->terms, term, &count);
        for (int64_t i = 0; i < count; i++)
            mentions.item[mentions.start[vertices[i] + 1]++] = (rc_mention){term, i};
    }
    return mentions;
}

static double square_above(double distance, double allowance) {
    return distance > allowance ? distance * distance : 0;
}

/* The squared distances of the totals below their ranges, or with a sign of -1 above them. Each block could
 * get all the amounts that help it, and all blocks together get those only once. */
static double least_shortage(const rc_class_term *term, const rc_class_sums *sums, double sign, double help) {
    const double *limits = sign > 0 ? term->least : term->most;
    double each = 0, missing = 0, needy = 0;
    for (int32_t block = 0; block < term->blocks.count; block++) {
        double distance = sign * (limits[term->range_count > 1 ? block : 0] - sums->totals[block]);
        if (distance > 0) {
            each += square_above(distance - help, sums->allowance);
            missing += distance;
            needy++;
        }
    }
    double allowance = needy * (sums->allowance + 0x1p-51 * missing);
    return needy > 1 ? fmax(each, square_above(missing - help - allowance, 0) / needy) : each;
}

static double least_block_breach(const rc_class_term *term, const rc_class_sums *sums, int32_t block) {
    const double *totals = sums->totals + (size_t)block * (size_t)term->width;
    /* Sums of fractions may come to exactly 1 in one order and not in another. */
    if (term->shape == RC_LONE)
        return *totals == 1 && !sums->rise[0] && !sums->fall && !sums->allowance;
    if (term->shape == RC_VARIETY)
        return rc_breach(term, block, totals);
    double commonest = 0;
    for (int32_t slot = 1; slot < term->width; slot++)
        commonest = RC_MAX(commonest, totals[slot] + sums->rise[slot]);
    return RC_MAX(*totals - commonest - sums->allowance, 0);
}

static double least_cost(const rc_class_term *term, const rc_class_sums *sums) {
    double breach = 0;
    if (term->shape == RC_RANGE)
        breach = least_shortage(term, sums, 1, sums->rise[0]) + least_shortage(term, sums, -1, sums->fall);
    for (int32_t block = 0; term->shape != RC_RANGE && block < term->blocks.count; block++)
        breach += least_block_breach(term, sums, block);
    return breach ? term->cost * breach : 0;
}

static void open_sums(rc_partial *self, rc_arena *arena, const rc_class_term *term, rc_class_sums *sums) {
    sums->totals = RC_NEW(arena, double, (size_t)term->blocks.count * (size_t)term->width);
    sums->rise = RC_NEW(arena, double, term->width);
    double magnitude = 0;
    for (int64_t i = 0; !arena->failed && i < term->count; i++) {
        *(term->amounts[i] > 0 ? sums->rise + rc_slot_of(term, i) : &sums->fall) += fabs(term->amounts[i]);
        magnitude += fabs(term->amounts[i]);
    }
    bool is_exact = !term->slack && magnitude < 0x1p52;
    sums->allowance = is_exact ? 0 : term->slack + (double)term->count * 0x1p-51 * magnitude;
    if (!arena->failed)
        self->floor += sums->least = fmax(rc_least_class_cost(self->run, term), least_cost(term, sums));
}

bool rc_partial_init(rc_partial *self, rc_run *run, rc_arena *arena, const rc_problem *problem) {
    const rc_terms *terms = &problem->terms;
    double totals = 0;
    for (int32_t t = 0; t < terms->class_count; t++)
        totals += (double)terms->classes[t].blocks.count * terms->classes[t].width;
    if (totals > MOST_TOTALS) {
        rc_run_stop(run, RC_STOP_ITERATIONS);
        return false;
    }
    *self = (rc_partial){.run = run, .terms = terms, .colors = problem->colors};
    self->in_pairs = list_mentions(arena, problem, terms->pair_count, pair_vertices);
    self->in_classes = list_mentions(arena, problem, terms->class_count, class_vertices);
    self->sums = RC_NEW(arena, rc_class_sums, terms->class_count);
    self->before =
        arena->failed ? NULL : RC_NEW(arena, rc_sums_before, self->in_classes.start[problem->n]);
    for (int32_t t = 0; t < terms->pair_count; t++)
        for (int64_t i = 0; i < terms->pairs[t].count; i++)
            self->floor += rc_least_pair_cost(&terms->pairs[t], i);
    for (int32_t t = 0; !arena->failed && t < terms->class_count; t++)
        open_sums(self, arena, &terms->classes[t], &self->sums[t]);
    return rc_run_allocated(run, arena);
}

double rc_pair_excess(const rc_partial *self, rc_mention mention, int32_t color, int32_t partners_color) {
    const rc_pair_term *term = &self->terms->pairs[mention.term];
    int32_t own = rc_block_of(term->blocks, color), other = rc_block_of(term->blocks, partners_color);
    int64_t pair = mention.entry / 2;
    bool is_second = mention.entry % 2;
    return rc_pair_cost(term, term->weights[pair], is_second ? other : own, is_second ? own : other) -
           rc_least_pair_cost(term, pair);
}

void rc_add_own_excess(const rc_partial *self, int32_t v, double *costs) {
    RC_EACH (e, self->in_pairs, v) {
        rc_mention mention = self->in_pairs.item[e];
        bool is_own = rc_partner(self, mention) == v && mention.entry % 2;
        for (int32_t color = 0; is_own && color < self->colors; color++)
            costs[color] += rc_pair_excess(self, mention, color, color);
    }
}

static double *total_of(const rc_partial *self, rc_mention mention, int32_t color) {
    const rc_class_term *term = &self->terms->classes[mention.term];
    size_t row = (size_t)rc_block_of(term->blocks, color) * (size_t)term->width;
    return self->sums[mention.term].totals + row + rc_slot_of(term, mention.entry);
}

double rc_partial_place(rc_partial *self, int32_t v, int32_t color) {
    double more = 0, work = 0;
    RC_EACH (e, self->in_classes, v) {
        rc_mention mention = self->in_classes.item[e];
        const rc_class_term *term = &self->terms->classes[mention.term];
        rc_class_sums *sums = &self->sums[mention.term];
        double amount = term->amounts[mention.entry], *total = total_of(self, mention, color);
        double *rise = sums->rise + rc_slot_of(term, mention.entry);
        self->before[e] = (rc_sums_before){*total, *rise, sums->fall, sums->least};
        *total += amount;
        *(amount > 0 ? rise : &sums->fall) -= fabs(amount);
        bool is_last_of_term = e + 1 == e_end || self->in_classes.item[e + 1].term != mention.term;
        double least = is_last_of_term && more < INFINITY ? least_cost(term, sums) : 0;
        if (least > sums->least) {
            more += least - sums->least;
            sums->least = least;
        }
        work += 20 + (is_last_of_term ? 3.0 * term->blocks.count * term->width : 0);
    }
    if (work)
        rc_run_spend(self->run, work);
    return more;
}

void rc_partial_remove(rc_partial *self, int32_t v, int32_t color) {
    for (int64_t e = self->in_classes.start[v + 1] - 1; e >= self->in_classes.start[v]; e--) {
        rc_mention mention = self->in_classes.item[e];
        rc_class_sums *sums = &self->sums[mention.term];
        *total_of(self, mention, color) = self->before[e].total;
        sums->rise[rc_slot_of(&self->terms->classes[mention.term], mention.entry)] = self->before[e].rise;
        sums->fall = self->before[e].fall;
        sums->least = self->before[e].least;
    }
}

static size_t table_cells(const rc_pair_term *term) {
    return term->shape == RC_TABLE ? (size_t)term->blocks.count * (size_t)term->blocks.count : 0;
}

rc_terms rc_rules_among(rc_arena *arena, const rc_terms *terms) {
    rc_terms rules = {0};
    rules.pairs = RC_NEW(arena, rc_pair_term, terms->pair_count);
    rules.classes = RC_NEW(arena, rc_class_term, terms->class_count);
    for (int32_t t = 0; !arena->failed && t < terms->pair_count; t++) {
        bool is_rule = terms->pairs[t].shape != RC_TABLE;
        for (size_t cell = 0; !is_rule && cell < table_cells(&terms->pairs[t]); cell++)
            is_rule = terms->pairs[t].table[cell] == INFINITY;
        if (is_rule)
            rules.pairs[rules.pair_count++] = terms->pairs[t];
    }
    for (int32_t t = 0; !arena->failed && t < terms->class_count; t++)
        if (terms->classes[t].cost == INFINITY)
            rules.classes[rules.class_count++] = terms->classes[t];
    return rules;
}

static double smallest_size(const double *values, size_t count, double origin) {
    double smallest = INFINITY;
    for (size_t i = 0; i < count; i++)
        if (values[i] != origin)
            smallest = fmin(smallest, fabs(values[i] - origin));
    return smallest;
}

double rc_finest_term_cost(const rc_terms *terms) {
    double finest = INFINITY;
    for (int32_t t = 0; t < terms->pair_count; t++) {
        const rc_pair_term *term = &terms->pairs[t];
        finest = fmin(finest, smallest_size(term->weights, (size_t)term->count, 0) *
                                  smallest_size(term->table, table_cells(term), term->least));
    }
    for (int32_t t = 0; t < terms->class_count; t++) {
        const rc_class_term *term = &terms->classes[t];
        double amount = fmin(smallest_size(term->amounts, (size_t)term->count, 0), 1);
        finest = fmin(finest, term->cost * amount * amount);
    }
    return finest;
}
