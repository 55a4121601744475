/* Every shape of term, for the tests that draw random problems. */
#include "../../csrc/base/random.h"
#include "../../csrc/model/shapes.h"

static const rc_pair_shape *any_pair_shape(rc_random *random) {
    return (const rc_pair_shape *[]){&RC_TABLE, &RC_APART, &RC_BEFORE}[rc_below(random, 3)];
}

static const rc_class_shape *any_class_shape(rc_random *random) {
    return (const rc_class_shape *[]){&RC_RANGE, &RC_LONE, &RC_OUTSIDERS, &RC_VARIETY}[rc_below(random, 4)];
}
