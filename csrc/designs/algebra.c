/* Designs that need no search: the round robin for pairs, and transversal designs over finite fields.
 *
 * Stand the people in `size` columns, and number the rows by the elements of a field. In round r, the person
 * in row x of column j joins group x + r * a[j], where the a[j] all differ. Two people of different columns
 * then meet in exactly one round, since a linear equation has one root. A number of rows that is not a prime
 * power uses a field for each prime. Those in one column have not met, so each column can go on in the same
 * way. */
#include <string.h>

#include "design.h"

/* An element is a polynomial in x, whose coefficients are its digits in base `prime`. */
typedef struct {
    int32_t prime, order;
    int32_t overflow; /* what the first power of x that has no digit is equal to */
} field;

/* a + times * b */
static int32_t add(const field *f, int32_t a, int32_t times, int32_t b) {
    int32_t sum = 0;
    for (int32_t place = 1; place < f->order; place *= f->prime)
        sum += (int32_t)((a / place + (int64_t)times * (b / place)) % f->prime) * place;
    return sum;
}

static int32_t times_x(const field *f, int32_t a) {
    int32_t top = f->order / f->prime;
    return add(f, a % top * f->prime, a / top, f->overflow);
}

/* The prime and the order of the field for the least prime in `number`. */
static field first_field(int32_t number) {
    field f = {.prime = 2, .order = 1};
    while (number % f.prime)
        f.prime++;
    for (; number % f.prime == 0; number /= f.prime)
        f.order *= f.prime;
    return f;
}

/* The polynomials are a field if the powers of x reach every one of them but 0. */
static void choose_overflow(field *f) {
    for (f->overflow = 1;; f->overflow++) {
        int32_t steps = 1, power = times_x(f, 1);
        for (; power != 1 && steps < f->order; steps++)
            power = times_x(f, power);
        if (steps == f->order - 1)
            return;
    }
}

static int32_t least_order(int32_t rows) {
    int32_t least = rows;
    for (field f; rows > 1; rows /= f.order) {
        f = first_field(rows);
        least = RC_MIN(least, f.order);
    }
    return least;
}

/* Adds a round in which each block of rows * size people makes `rows` groups. */
static void add_transversal_round(rc_design *design, int32_t rows, int32_t round) {
    int32_t *plan = design->plan + (size_t)design->rounds++ * (size_t)design->n;
    for (int32_t v = 0; v < design->n; v++)
        plan[v] = v / (rows * design->size) * rows;
    for (int32_t stride = 1; stride < rows;) {
        field f = first_field(rows / stride);
        choose_overflow(&f);
        int32_t shift = 0; /* r * a[j], where a is 0, 1, x, x^2, ... */
        for (int32_t v = 0; v < design->n; v++) {
            int32_t row = v % rows, column = v / rows % design->size;
            if (row == 0 && column == 0)
                shift = 0;
            else if (row == 0)
                shift = column == 1 ? round / stride % f.order : times_x(&f, shift);
            plan[v] += stride * add(&f, row / stride % f.order, 1, shift);
        }
        stride *= f.order;
    }
}

/* All but one stand in a circle and pair off across it. Whoever is left over meets the one outside. */
static void add_round_robin(rc_design *design) {
    int32_t circle = 2 * design->groups - 1;
    for (; design->rounds < design->wanted; design->rounds++)
        for (int32_t v = 0; v < design->n; v++) {
            int32_t place = v == circle ? 0 : (v + design->rounds) % circle;
            design->plan[(size_t)design->rounds * (size_t)design->n + (size_t)v] =
                RC_MIN(place, circle - place);
        }
}

void rc_design_build(rc_design *design) {
    int32_t stand_ins = design->groups * design->size - design->n;
    if (design->size == 2 && stand_ins <= 1) {
        add_round_robin(design);
        return;
    }
    for (int32_t rows = design->groups; design->rounds < design->wanted; rows /= design->size) {
        /* With too small a field, only the first round is free of repeats. */
        int32_t rounds = least_order(rows) >= design->size ? rows : 1;
        for (int32_t round = 0; round < rounds && design->rounds < design->wanted; round++)
            add_transversal_round(design, rows, round);
        if (rows % design->size || stand_ins > 1)
            return;
    }
}
