#include "shapes.h"

static const rc_pair_shape *const PAIR_SHAPES[] = {&RC_TABLE, &RC_APART, &RC_BEFORE, NULL};
static const rc_class_shape *const CLASS_SHAPES[] = {&RC_RANGE, &RC_LONE, &RC_OUTSIDERS, &RC_VARIETY, NULL};

const rc_pair_shape *rc_pair_shape_named(const char *name) {
    const rc_pair_shape *const *shape = PAIR_SHAPES;
    while (*shape && strcmp((*shape)->name, name))
        shape++;
    return *shape;
}

const rc_class_shape *rc_class_shape_named(const char *name) {
    const rc_class_shape *const *shape = CLASS_SHAPES;
    while (*shape && strcmp((*shape)->name, name))
        shape++;
    return *shape;
}
