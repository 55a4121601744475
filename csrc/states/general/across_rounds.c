/* Moves that span several rounds. They are made step by step, and taken back if they are refused. */
#include "general.h"

enum { ABSENT_SOUGHT = 64 };

static double step(rc_general *self, int32_t v, int32_t color) {
    double price = rc_price_of_step(self, v, color);
    return price + rc_general_recolor(self, v, color);
}

/* Doing it again takes it back. */
static double swap_in_round(rc_general *self, int32_t round, int32_t v, int32_t u) {
    rc_select_round(self, round);
    int32_t a = self->round->color[v], b = self->round->color[u];
    self->state.work += 20;
    if (a == b || rc_site_price(&self->round->placement, v, b) == INFINITY ||
        rc_site_price(&self->round->placement, u, a) == INFINITY)
        return 0;
    double price = step(self, v, b);
    return price + step(self, u, a);
}

/* In the rounds from `first` to `last`, this far apart. */
static double try_swap_in_rounds(rc_general *self, int32_t v, int32_t u, int32_t first, int32_t last,
                                 int32_t apart) {
    int32_t own = self->round->number;
    rc_charge before = rc_general_charge(self);
    double price = 0;
    for (int32_t round = first; round <= last; round += apart)
        price += swap_in_round(self, round, v, u);
    bool passes = price < rc_general_limit(self);
    for (int32_t round = first; !passes && round <= last; round += apart)
        swap_in_round(self, round, v, u);
    rc_select_round(self, own);
    return passes ? rc_note_move(self, price, before) : INFINITY;
}

/* That changes nobody's number of meetings, so it leaves a design whole. */
double rc_try_swap_throughout(rc_general *self, int32_t v, int32_t u) {
    return try_swap_in_rounds(self, v, u, 0, self->costs->rounds - 1, 1);
}

int32_t rc_next_absent(rc_general *self, rc_round *round) {
    for (int32_t i = 0; i < ABSENT_SOUGHT; i++) {
        round->last_absent = (round->last_absent + 1) % self->costs->pairs.n;
        self->state.work += 2;
        if (round->color[round->last_absent] < 0)
            return round->last_absent;
    }
    return -1;
}

/* Each keeps as many turns as before, so fair turns stay fair. */
double rc_try_swapping_turns(rc_general *self) {
    int32_t own = self->round->number, other = rc_below(&self->random, self->costs->rounds);
    int32_t v = rc_next_absent(self, &self->rounds[own]);
    int32_t u = rc_next_absent(self, &self->rounds[other]);
    if (own == other || v < 0 || u < 0)
        return INFINITY;
    int32_t first = RC_MIN(own, other), last = RC_MAX(own, other);
    return try_swap_in_rounds(self, v, u, first, last, last - first);
}
