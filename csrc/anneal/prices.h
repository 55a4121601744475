/* What a broken rule costs. Vertices move far more freely if they may break rules for a while, and the lower
 * the price, the better the result, so long as the run ends valid.
 *
 * Good prices differ tenfold between instances. So a recipe says how many rules should be broken, and a
 * controller finds the common price that does it. On top of that, a rule that stays broken gets heavier until
 * something gives way, so all the others can stay cheap (Morris's breakout method, 1993). */
#ifndef RC_PRICES_H
#define RC_PRICES_H

#include "state.h"

/* After each sweep of a state whose recipe breaks rules. */
void rc_steer_prices(rc_state *state);

/* What a broken rule of this weight gains. */
static inline double rc_weight_gain(rc_reweighing how, double weight) {
    return how.step + how.growth * weight;
}

/* What a rule that holds again loses, of the weight that it has gained. */
static inline double rc_weight_loss(rc_reweighing how, double gained) {
    return how.decay * (gained + how.step / 4);
}

#endif
