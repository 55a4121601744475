#include "partial.h"

#include "bounds.h"

#define MOST_TOTALS 5e7

struct rc_class_sums {
    rc_partial_totals partial;
    double least; /* that the term can still cost */
};

struct rc_sums_before {
    double total, rise, fall, least;
};

static double least_cost(const rc_class_term *term, const rc_class_sums *sums) {
    double breach = term->shape->partial_floor ? term->shape->partial_floor(term, &sums->partial) : 0;
    return breach ? term->cost * breach : 0;
}

static void add_unplaced(rc_partial_totals *partial, int32_t slot, double amount, double sign) {
    if (amount > 0)
        partial->rise[slot] += sign * amount;
    else
        partial->fall -= sign * amount;
}

static void open_sums(rc_partial *self, rc_arena *arena, const rc_class_term *term, rc_class_sums *sums) {
    sums->partial.totals = RC_NEW(arena, double, (size_t)term->blocks.count * (size_t)term->width);
    sums->partial.rise = RC_NEW(arena, double, term->width);
    double magnitude = 0;
    for (int64_t i = 0; !arena->failed && i < term->count; i++) {
        add_unplaced(&sums->partial, rc_slot_of(term, i), term->amounts[i], 1);
        magnitude += fabs(term->amounts[i]);
    }
    bool is_exact = !term->slack && magnitude < 0x1p52;
    sums->partial.allowance = is_exact ? 0 : term->slack + (double)term->count * 0x1p-51 * magnitude;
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
    self->in_pairs = rc_mentions_in_pairs(arena, terms, problem->n);
    self->in_classes = rc_mentions_in_classes(arena, terms, problem->n);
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
    return rc_mention_cost(self->terms, mention, color, partners_color) -
           rc_least_pair_cost(&self->terms->pairs[mention.term], mention.entry / 2);
}

void rc_add_own_excess(const rc_partial *self, int32_t v, double *costs) {
    RC_EACH (e, self->in_pairs, v) {
        rc_mention mention = self->in_pairs.item[e];
        bool is_own = rc_partner(self->terms, mention) == v && mention.entry % 2;
        for (int32_t color = 0; is_own && color < self->colors; color++)
            costs[color] += rc_pair_excess(self, mention, color, color);
    }
}

static double *total_of(const rc_partial *self, rc_mention mention, int32_t color) {
    const rc_class_term *term = &self->terms->classes[mention.term];
    size_t row = (size_t)rc_block_of(term->blocks, color) * (size_t)term->width;
    return self->sums[mention.term].partial.totals + row + rc_slot_of(term, mention.entry);
}

double rc_partial_place(rc_partial *self, int32_t v, int32_t color) {
    double more = 0, work = 0;
    RC_EACH (e, self->in_classes, v) {
        rc_mention mention = self->in_classes.item[e];
        const rc_class_term *term = &self->terms->classes[mention.term];
        rc_class_sums *sums = &self->sums[mention.term];
        double amount = term->amounts[mention.entry], *total = total_of(self, mention, color);
        int32_t slot = rc_slot_of(term, mention.entry);
        self->before[e] = (rc_sums_before){*total, sums->partial.rise[slot], sums->partial.fall, sums->least};
        *total += amount;
        add_unplaced(&sums->partial, slot, amount, -1);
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
        sums->partial.rise[rc_slot_of(&self->terms->classes[mention.term], mention.entry)] =
            self->before[e].rise;
        sums->partial.fall = self->before[e].fall;
        sums->least = self->before[e].least;
    }
}

rc_terms rc_rules_among(rc_arena *arena, const rc_terms *terms) {
    rc_terms rules = {0};
    rules.pairs = RC_NEW(arena, rc_pair_term, terms->pair_count);
    rules.classes = RC_NEW(arena, rc_class_term, terms->class_count);
    for (int32_t t = 0; !arena->failed && t < terms->pair_count; t++)
        if (terms->pairs[t].has_rules)
            rules.pairs[rules.pair_count++] = terms->pairs[t];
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
                                  smallest_size(term->table, rc_table_cells(term), term->least));
    }
    for (int32_t t = 0; t < terms->class_count; t++) {
        const rc_class_term *term = &terms->classes[t];
        double amount = fmin(smallest_size(term->amounts, (size_t)term->count, 0), 1);
        finest = fmin(finest, term->cost * amount * amount);
    }
    return finest;
}
