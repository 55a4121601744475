/* Compiles only if today's header keeps the released constants, and the layout of the struct that callers
 * allocate. */
#include <stddef.h>

#include <robust_coloring.h>

typedef struct {
    int found;
    double objective;
    int64_t iterations;
    rc_stop stop;
} released_outcome;

#define SAME_PLACE(field) (offsetof(rc_outcome, field) == offsetof(released_outcome, field))

_Static_assert(sizeof(rc_outcome) == sizeof(released_outcome), "rc_outcome has changed its size");
_Static_assert(SAME_PLACE(found) && SAME_PLACE(objective) && SAME_PLACE(iterations) && SAME_PLACE(stop),
               "a field of rc_outcome has moved");
_Static_assert(RC_OK == 0 && RC_ERROR_ARGUMENT == 1 && RC_ERROR_MEMORY == 2 && RC_ERROR_UNSUPPORTED == 3,
               "an error has another number");
_Static_assert(RC_STOP_FINISHED == 0 && RC_STOP_TARGET == 1 && RC_STOP_ITERATIONS == 2 && RC_STOP_TIME == 3 &&
                   RC_STOP_MONITOR == 4,
               "a reason to stop has another number");
_Static_assert(RC_DECODER_CHEAPEST == 0 && RC_DECODER_FIRST_FIT == 1, "a decoder has another number");
